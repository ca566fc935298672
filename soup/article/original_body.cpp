#include "soup/article/original_body.hpp"

#include "core/mail/fingerprint.hpp"

namespace soup {
namespace {

std::string original_body_key(const core::Message& message) {
    const core::Hash text = core::hash_of(message.utf8(message.body));
    return fmt::format("MIME-Body: {:016x}\n", static_cast<std::uint64_t>(text));
}

}  // namespace

void keep_original_body(core::Message& message, std::string_view entity) {
    message.controls.push_back({core::Format::internet, original_body_key(message).append(entity), true});
}

std::optional<std::string_view> original_body(const core::Message& message) {
    for (const core::ControlLine& line : message.controls) {
        if (line.format != core::Format::internet || !line.after_body) continue;
        const std::string key = original_body_key(message);
        if (line.text.starts_with(key)) return std::string_view(line.text).substr(key.size());
    }
    return std::nullopt;
}

}  // namespace soup
