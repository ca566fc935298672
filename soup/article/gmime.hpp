// What the two files that call GMime share: its start, and ownership of what it returns.
#pragma once

#include <gmime/gmime.h>

#include <memory>
#include <string>

namespace soup {

// Call it before anything of GMime's. It costs nothing after the first time, on any thread.
void start_gmime();

// GMime copies parts of a field to the stack, and recurses once for each colon of an address group.
inline constexpr std::size_t longest_decoded_field = std::size_t{32} << 10U;
inline constexpr std::ptrdiff_t max_address_colons = 64;

struct Unref {
    void operator()(gpointer object) const { g_object_unref(object); }
};
template <class Object>
using Owned = std::unique_ptr<Object, Unref>;

inline std::string borrowed_text(const char* text) {
    return text == nullptr ? std::string() : text;
}

inline std::string owned_text(char* text) {
    const std::unique_ptr<char, decltype(&g_free)> owner(text, g_free);
    return borrowed_text(text);
}

// Runs one of GMime's transfer encoders or decoders over all of `bytes`.
std::string recode(GMimeEncoding state, std::string_view bytes);

}  // namespace soup
