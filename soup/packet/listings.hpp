// The lines of AREAS, REPLIES and LIST, and the reading of a packet's text files line by line.
#pragma once

#include "core/archive/archive_reader.hpp"
#include "soup/packet/encoding.hpp"

namespace soup {

// A line of AREAS, or of REPLIES, whose names are "mail" and "news".
struct AreaLine {
    std::string prefix;
    std::string name;
    std::string letters;  // for Encoding::parse
    std::string description;
    std::optional<std::uint64_t> count;

    static std::optional<AreaLine> parse(std::string_view line);
    // With its LF. The description is cut to keep the line short enough for MultiMail.
    [[nodiscard]] std::string str() const;
    friend bool operator==(const AreaLine&, const AreaLine&) = default;
};

struct ListLine {
    std::string name;
    Encoding encoding;
    bool is_subscribed = false;
    std::string description;

    static std::optional<ListLine> parse(std::string_view line);
    [[nodiscard]] std::string str() const;
    friend bool operator==(const ListLine&, const ListLine&) = default;
};

// The lines of a member that are not blank, without LF or CRLF. One of over 64 KiB is skipped and noted as damage.
class TextLines {
public:
    explicit TextLines(const core::Member& member) : name_(member.name), cursor_(member.bytes) {}

    // The view is valid until the next call.
    std::optional<std::string_view> next(core::Problems& problems);
    [[nodiscard]] std::string place() const;  // "AREAS, line 3"

private:
    std::string name_;
    core::Cursor cursor_;
    std::uint64_t number_ = 0;
};

}  // namespace soup
