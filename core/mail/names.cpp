#include "core/mail/names.hpp"

#include <algorithm>

namespace core {
namespace {

bool is_made_of(std::string_view name, std::size_t longest, std::string_view marks) {
    return !name.empty() && name.size() <= longest && std::all_of(name.begin(), name.end(), [&](char c) {
        return is_letter(c) || is_digit(c) || marks.find(c) != std::string_view::npos;
    });
}

}  // namespace

std::weak_ordering compare_without_case(std::string_view a, std::string_view b) {
    for (std::size_t i = 0; i < a.size() && i < b.size(); ++i) {
        if (upper(a[i]) != upper(b[i])) return upper(a[i]) <=> upper(b[i]);
    }
    return a.size() <=> b.size();
}

bool AreaTagRule::allows(std::string_view name) {
    return is_made_of(name, 60, "!\"#$%&'()+,-./:;<=>@[\\]^_`{|}~");
}

bool QwkIdRule::allows(std::string_view name) {
    return is_made_of(name, 8, "-_!#$%&'^~") && name.size() >= 2 && is_letter(name[0]) &&
           !iequals_any(name, {"SYSOP", "NETMAIL"});
}

bool LinkNameRule::allows(std::string_view name) {
    return is_made_of(name, 40, "-_.!#$%&'@^~") && (is_letter(name[0]) || is_digit(name[0]));
}

bool GroupIdRule::allows(std::string_view name) {
    return is_made_of(name, 8, "-_!#$%&'^~");
}

}  // namespace core
