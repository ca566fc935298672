#include "hub/config/passwords.hpp"

#include <sodium.h>

#include <array>

#include "core/error.hpp"

namespace hub {
namespace {

constexpr unsigned long long argon_passes = 2;
constexpr std::size_t argon_memory = std::size_t{19} << 20U;

void start_sodium() {
    if (sodium_init() < 0) throw core::TryLater("cannot start libsodium");
}

}  // namespace

std::string hash_password(std::string_view password) {
    start_sodium();
    std::array<char, crypto_pwhash_STRBYTES> hash{};
    if (crypto_pwhash_str(hash.data(), std::string(password).c_str(), password.size(), argon_passes, argon_memory) != 0)
        throw core::TryLater("cannot hash the password: out of memory");
    return hash.data();
}

bool verify_password(std::string_view hash, std::string_view password) {
    return is_password_hash(hash) &&
           crypto_pwhash_str_verify(std::string(hash).c_str(), std::string(password).c_str(), password.size()) == 0;
}

bool is_password_hash(std::string_view text) {
    start_sodium();
    return crypto_pwhash_str_needs_rehash(std::string(text).c_str(), argon_passes, argon_memory) >= 0;
}

std::string new_password() {
    start_sodium();
    // No 0, O, 1 or I: it may be read out over the telephone.
    constexpr std::string_view alphabet = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789";
    std::string password(16, ' ');
    for (char& c : password) c = alphabet[randombytes_uniform(alphabet.size())];
    return password;
}

std::string password_digest(std::string_view password) {
    static const auto key = [] {
        start_sodium();
        std::array<unsigned char, crypto_generichash_KEYBYTES> bytes{};
        crypto_generichash_keygen(bytes.data());
        return bytes;
    }();
    std::array<unsigned char, crypto_generichash_BYTES> digest{};
    crypto_generichash(digest.data(), digest.size(), reinterpret_cast<const unsigned char*>(password.data()),
                       password.size(), key.data(), key.size());
    return {digest.begin(), digest.end()};
}

}  // namespace hub
