#include "core/mail/ids.hpp"

#include <fmt/format.h>

#include <optional>

#include "core/mail/fingerprint.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

constexpr std::string_view disguised_msgid_suffix = "@ftn.invalid>";

// "21:1/100 1a2b3c4d" is <21=3A1/100_1a2b3c4d@ftn.invalid>.
std::string msgid_as_internet(std::string_view msgid) {
    std::string id = "<";
    for (const char c : msgid) {
        if (is_letter(c) || is_digit(c) || c == '/' || c == '-')
            id += c;
        else if (c == ' ')
            id += '_';
        else
            id += fmt::format("={:02X}", static_cast<unsigned char>(c));
    }
    return id.append(disguised_msgid_suffix);
}

std::optional<std::string> msgid_from_internet(std::string_view id) {
    if (!id.starts_with('<') || !id.ends_with(disguised_msgid_suffix)) return std::nullopt;
    const std::string_view coded = id.substr(1, id.size() - 1 - disguised_msgid_suffix.size());
    std::string msgid;
    for (std::size_t i = 0; i < coded.size(); ++i) {
        if (coded[i] != '=') {
            msgid += coded[i] == '_' ? ' ' : coded[i];
            continue;
        }
        const auto byte = parse_number<unsigned char>(coded.substr(i + 1, 2), 16);
        // A line break here would let a sender write kludges of its own.
        if (!byte || *byte < ' ') return std::nullopt;
        msgid += static_cast<char>(*byte);
        i += 2;
    }
    if (msgid.empty()) return std::nullopt;
    return msgid;
}

// <id@host> is "<id@host> SERIAL", the serial being a hash of the ID.
std::string internet_as_msgid(std::string_view id) {
    return fmt::format("{} {:08x}", id, static_cast<std::uint32_t>(hash_of(id)));
}

}  // namespace

std::string Ids::as_internet() const {
    return !internet.empty() || fido.empty() ? internet : msgid_as_internet(fido);
}

std::string Ids::as_fido() const {
    return !fido.empty() || internet.empty() ? fido : internet_as_msgid(internet);
}

void Ids::to_native() {
    if (fido.starts_with('<')) {
        std::string inner = fido.substr(0, fido.rfind(' '));
        if (internet_as_msgid(inner) == fido) {
            fido.clear();
            internet = std::move(inner);
        }
    }
    if (auto msgid = msgid_from_internet(internet)) {
        internet.clear();
        fido = std::move(*msgid);
    }
}

bool Ids::is_made() const {
    return fido.empty() && internet.ends_with(made_id_suffix);
}

}  // namespace core
