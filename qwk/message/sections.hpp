// HEADERS.DAT and VOTING.DAT: sections of keys, each named by the offset of its message's header.
#pragma once

#include "core/archive/archive_reader.hpp"
#include "core/text/charset.hpp"

namespace qwk {

// "Key: value" or "Key = value", unfolded.
struct KeyLine {
    std::string_view text;
    std::string_view key;
    std::string_view value;
    char separator = ':';

    static std::optional<KeyLine> parse(std::string_view line);
};

// Its views are valid until the next `find`.
struct Section {
    std::string_view title;  // the name that follows the offset's, in VOTING.DAT
    std::vector<KeyLine> lines;

    // Keys repeat, one set for each hop; the first counts.
    [[nodiscard]] std::optional<std::string_view> value(std::string_view key) const;
};

// Reads in step with the message file. Only a file whose sections are out of order needs a table of them.
class SectionFile {
public:
    // `member` may be null.
    SectionFile(const core::Member* member, const core::Limits& limits, core::Problems& problems);

    // Offsets must be asked for in ascending order. Throws BadInput past `limits.control_lines`.
    const Section* find(std::uint64_t offset);
    // How many sections `find` has not given.
    [[nodiscard]] std::uint64_t unused() const {
        return std::max(offset_count_, title_count_) - std::min(used_, offset_count_);
    }
    [[nodiscard]] std::uint64_t last_offset() const { return last_offset_; }

private:
    struct Place {
        std::uint64_t name = 0;
        std::uint64_t start = 0;  // of the line after the name
        bool operator<(const Place& other) const {
            return name != other.name ? name < other.name : start < other.start;
        }
    };

    std::optional<std::string_view> take_line();
    std::optional<Place> next_place();
    void read_section();

    std::string name_;
    core::Cursor cursor_;
    std::uint64_t max_lines_;
    std::uint64_t max_bytes_;
    core::Problems& problems_;
    std::uint64_t offset_count_ = 0, title_count_ = 0, used_ = 0, last_offset_ = 0;
    std::optional<Place> ahead_;
    std::vector<Place> table_;
    std::string text_;
    Section section_;
};

// Adds "key: value". The value is cut to what Synchronet reads, and cannot hold a line break.
void append_key(std::string& section, std::string_view key, std::string_view value, core::Charset charset);

}  // namespace qwk
