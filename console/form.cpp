#include "console/form.hpp"

#include <curl/curl.h>

#include <algorithm>
#include <memory>
#include <new>

#include "core/text/ascii.hpp"

namespace console {
namespace {

using CurlText = std::unique_ptr<char, decltype(&::curl_free)>;

std::string form_decode(std::string_view encoded) {
    std::string text(encoded);
    std::ranges::replace(text, '+', ' ');
    return percent_decode(text);
}

}  // namespace

// To libcurl, a length of 0 means "up to the NUL".
std::string percent_encode(std::string_view text) {
    if (text.empty()) return {};
    const CurlText encoded(::curl_easy_escape(nullptr, text.data(), static_cast<int>(text.size())), ::curl_free);
    if (!encoded) throw std::bad_alloc();
    return encoded.get();
}

std::string percent_decode(std::string_view text) {
    if (text.empty()) return {};
    int size = 0;
    const CurlText decoded(::curl_easy_unescape(nullptr, text.data(), static_cast<int>(text.size()), &size),
                           ::curl_free);
    if (!decoded) throw std::bad_alloc();
    return {decoded.get(), static_cast<std::size_t>(size)};
}

Form::Form(std::string_view encoded) {
    while (!encoded.empty()) {
        std::string_view field = core::take_until(encoded, '&');
        const std::string_view name = core::take_until(field, '=');
        fields_.emplace(form_decode(name), form_decode(field));
    }
}

std::string Form::operator[](std::string_view name) const {
    const auto found = fields_.find(name);
    return found == fields_.end() ? std::string() : found->second;
}

}  // namespace console
