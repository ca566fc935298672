// The names and numbers by which areas and systems are known. Names compare without case.
#pragma once

#include <fmt/format.h>

#include <compare>
#include <cstdint>

#include "core/text/ascii.hpp"

namespace core {

std::weak_ordering compare_without_case(std::string_view a, std::string_view b);

template <class Rule>
class Name {
public:
    Name() = default;

    // Null if the text breaks `rule()`.
    static std::optional<Name> parse(std::string_view text) {
        if (!Rule::allows(text)) return std::nullopt;
        return Name(text);
    }
    // For text that is ours or was checked before.
    explicit Name(std::string_view text) : text_(Rule::upper_case ? upper(text) : std::string(text)) {}

    static std::string_view rule() { return Rule::text; }
    // What to say of a text that breaks it.
    static std::string error_for(std::string_view text) { return fmt::format("\"{}\" is invalid: {}", text, rule()); }
    [[nodiscard]] const std::string& str() const { return text_; }
    [[nodiscard]] bool empty() const { return text_.empty(); }

    friend bool operator==(const Name& a, const Name& b) { return iequals(a.text_, b.text_); }
    friend std::weak_ordering operator<=>(const Name& a, const Name& b) {
        return compare_without_case(a.text_, b.text_);
    }

private:
    std::string text_;
};

struct AreaTagRule {
    static constexpr bool upper_case = true;
    static constexpr std::string_view text = "an area tag has 1 to 60 ASCII characters, with no space, * or ?";
    static bool allows(std::string_view name);
};
struct QwkIdRule {
    static constexpr bool upper_case = true;
    static constexpr std::string_view text =
        "a QWK ID has 2 to 8 DOS file name characters, a letter first, and is not SYSOP or NETMAIL";
    static bool allows(std::string_view name);
};
struct LinkNameRule {
    static constexpr bool upper_case = false;
    static constexpr std::string_view text =
        "a link name has 1 to 40 letters, digits or any of -_.!#$%&'@^~, a letter or digit first";
    static bool allows(std::string_view name);
};
struct GroupIdRule {
    static constexpr bool upper_case = true;
    static constexpr std::string_view text = "a GroupMail ID has 1 to 8 DOS file name characters";
    static bool allows(std::string_view name);
};

using AreaTag = Name<AreaTagRule>;
using QwkId = Name<QwkIdRule>;
using LinkName = Name<LinkNameRule>;
using GroupId = Name<GroupIdRule>;

// A QWK conference number.
enum class Conference : std::uint16_t {};
// Which of a conference's posts a reader takes. The values are stored.
enum class Selection : std::uint8_t { all, personal, personal_and_all, none };

constexpr std::uint16_t number(Conference conference) {
    return static_cast<std::uint16_t>(conference);
}

}  // namespace core

template <class Rule>
struct fmt::formatter<core::Name<Rule>> : fmt::formatter<std::string_view> {
    template <class Context>
    auto format(const core::Name<Rule>& name, Context& context) const {
        return fmt::formatter<std::string_view>::format(name.str(), context);
    }
};
