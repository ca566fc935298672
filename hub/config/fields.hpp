// Reads YAML into typed values. Every error is a UsageError with the file, the line and the key.
// A scalar stays text until the caller asks for a type, so NO, 007 and 1E3 are not converted by accident.
#pragma once

#include <memory>

#include "core/archive/archive_writer.hpp"
#include "core/mail/address.hpp"
#include "core/text/charset.hpp"
#include "hub/config/location.hpp"

namespace hub {

struct YamlNode;
class Fields;

class Value {
public:
    // `text` is the content of `file`.
    static Value parse(std::string_view text, const core::Path& file);

    [[nodiscard]] bool is_empty() const;
    [[nodiscard]] bool is_list() const;
    [[nodiscard]] std::vector<Value> list() const;  // one value alone is a list of one
    // The items of a file, which may hold one item, a list of them, or such a list under `key`.
    [[nodiscard]] std::vector<Value> items(std::string_view key) const;
    [[nodiscard]] Fields fields() const;
    [[nodiscard]] std::vector<std::pair<Value, Value>> pairs() const;  // for a map with arbitrary keys

    [[nodiscard]] std::string text() const;
    [[nodiscard]] std::uint64_t number(std::uint64_t least, std::uint64_t most) const;
    [[nodiscard]] std::uint64_t bytes() const;  // 500000, 500K, 16MiB or 2G
    // The position of the word among `words`, in any case.
    [[nodiscard]] std::size_t choice(std::span<const std::string_view> words) const;
    [[nodiscard]] std::size_t choice(std::initializer_list<std::string_view> words) const {
        return choice(std::span(words.begin(), words.size()));
    }

    void get(std::string& into) const { into = text(); }
    void get(bool& into) const;
    void get(std::uint32_t& into) const { into = static_cast<std::uint32_t>(number(0, UINT32_MAX)); }
    void get(std::chrono::seconds& into) const { into = std::chrono::seconds(number(0, 1'000'000)); }
    void get(core::Days& into) const { into = core::Days(number(0, 36'500)); }
    void get(core::Path& into) const;  // relative to the main configuration file
    void get(core::Conference& into) const { into = core::Conference(number(0, UINT16_MAX)); }
    void get(core::FidoAddress& into) const;
    void get(core::Charset& into) const;
    void get(core::Archiver& into) const;
    template <class Rule>
    void get(core::Name<Rule>& into) const {
        const auto name = core::Name<Rule>::parse(text());
        if (!name) fail(core::Name<Rule>::error_for(text()));
        into = *name;
    }
    template <class T>
    void get(std::optional<T>& into) const {
        get(into.emplace());
    }
    template <class T>
    void get(std::vector<T>& into) const {
        into.clear();
        for (const Value& item : list()) item.get(into.emplace_back());
    }
    template <class T>
    [[nodiscard]] T as() const {
        T value{};
        get(value);
        return value;
    }

    [[noreturn]] void fail(std::string_view cause) const;
    [[nodiscard]] Location location() const;

    // Paths in this file are relative to `folder`.
    void set_home(const core::Path& folder);

private:
    friend class Fields;
    struct Document;
    Value(std::shared_ptr<Document> document, const YamlNode* node, std::string key);

    std::shared_ptr<Document> document_;
    const YamlNode* node_;
    std::string key_;
};

// A map with known keys, matched in any case. Asking for a key makes it known.
class Fields {
public:
    std::optional<Value> find(std::string_view key);
    Value need(std::string_view key);

    // These leave `into` alone if the key is absent.
    template <class T>
    void read(std::string_view key, T& into) {
        if (const auto value = find(key)) value->get(into);
    }
    void read(std::string_view key, core::Path& into, const core::Path& usual) { read(key, into = usual); }
    void read_bytes(std::string_view key, std::uint64_t& into) {
        if (const auto value = find(key)) into = value->bytes();
    }

    // Refuses any key that nobody asked for, and suggests the one meant.
    void finish() const;
    [[nodiscard]] const Value& whole() const { return whole_; }

private:
    friend class Value;
    explicit Fields(Value whole);

    Value whole_;
    std::vector<std::string> known_;
};

}  // namespace hub
