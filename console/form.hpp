// Percent-encoding, and the fields of a query or a posted form.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace console {

std::string percent_encode(std::string_view text);
// A % that no two hex digits follow stays as it is.
std::string percent_decode(std::string_view text);

class Form {
public:
    explicit Form(std::string_view encoded);

    // The first with that name; empty if there is none.
    std::string operator[](std::string_view name) const;

private:
    std::map<std::string, std::string, std::less<>> fields_;
};

}  // namespace console
