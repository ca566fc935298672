#include "soup/article/message_ids.hpp"

#include <algorithm>

#include "core/mail/fingerprint.hpp"
#include "core/text/ascii.hpp"
#include "soup/article/mime.hpp"

namespace soup {
namespace {

constexpr std::string_view wrapped_id_suffix = "@wrapped.invalid>";
constexpr std::size_t longest_id = 900;

bool is_dot_atom(std::string_view text) {
    const auto is_allowed = [](char c) {
        return c > ' ' && c <= '~' && std::string_view("()<>[]:;@\\,\"").find(c) == std::string_view::npos;
    };
    return !text.empty() && !text.starts_with('.') && !text.ends_with('.') &&
           text.find("..") == std::string_view::npos && std::ranges::all_of(text, is_allowed);
}

}  // namespace

bool is_valid_id(std::string_view id) {
    if (id.size() > longest_id || !id.starts_with('<') || !id.ends_with('>')) return false;
    id = id.substr(1, id.size() - 2);
    const std::string_view left = core::take_until(id, '@');
    if (id.starts_with('[') && id.ends_with(']')) id = id.substr(1, id.size() - 2);
    return is_dot_atom(left) && is_dot_atom(id);
}

std::string format_id(const core::Ids& ids) {
    std::string id = ids.as_internet();
    if (id.empty() || is_valid_id(id)) return id;
    std::string wrapped = fmt::format("<{}{}", encode_base64(id), wrapped_id_suffix);
    std::erase_if(wrapped, [](char c) { return c == '\n' || c == '='; });
    if (wrapped.size() <= longest_id) return wrapped;
    return fmt::format("<{:016x}@long.invalid>", static_cast<std::uint64_t>(core::hash_of(id)));
}

core::Ids parse_id(std::string_view id) {
    core::Ids ids{std::string(id), {}};
    if (id.ends_with(wrapped_id_suffix)) {
        ids.internet = core::one_line(decode_base64(id.substr(0, id.size() - wrapped_id_suffix.size())));
    }
    ids.to_native();
    return ids;
}

std::vector<std::string_view> ids_in(std::string_view value) {
    std::vector<std::string_view> ids;
    for (std::size_t end = value.find('>'); end != std::string_view::npos; end = value.find('>')) {
        const std::size_t start = value.rfind('<', end);
        if (start != std::string_view::npos && end - start > 1) ids.push_back(value.substr(start, end - start + 1));
        value.remove_prefix(end + 1);
    }
    return ids;
}

}  // namespace soup
