// Packets laid out by offset from FTS-0001 and FSC-0039, with nothing taken from fido/layout.hpp.
#pragma once

#include <algorithm>
#include <utility>

#include "fido/packet_reader.hpp"
#include "tests/support/scratch.hpp"

namespace tests {

inline core::FidoAddress address(std::string_view text) {
    return core::FidoAddress::parse(text).value();
}

inline std::string with_words(std::string bytes, std::initializer_list<std::pair<std::size_t, int>> words) {
    for (const auto& [offset, value] : words) {
        bytes.at(offset) = static_cast<char>(value & 0xFF);
        bytes.at(offset + 1) = static_cast<char>(value >> 8);
    }
    return bytes;
}

// 21:1/1 to 21:2/100, on 15 August 2025.
inline std::string type_2_header() {
    return with_words(std::string(58, '\0'),
                      {{0, 1}, {2, 100}, {4, 2025}, {6, 7}, {8, 15}, {18, 2}, {20, 1}, {22, 2}, {34, 21}, {36, 21}});
}

inline std::string type_2_plus_header() {
    return with_words(type_2_header(), {{40, 0x100}, {44, 1}, {46, 21}, {48, 21}});
}

struct Packed {
    std::string text = "AREA:TEST\rHello.\rSEEN-BY: 1/1\r";
    std::string date = std::string("15 Aug 25  18:46:46") + '\0';
    std::string to = "All";
    std::string from = "Ann";
    std::string subject = "Subject";
    int attributes = 0;

    [[nodiscard]] std::string bytes() const {
        return with_words(std::string(14, '\0'), {{0, 2}, {2, 1}, {4, 100}, {6, 1}, {8, 2}, {10, attributes}}) + date +
               to + '\0' + from + '\0' + subject + '\0' + text + '\0';
    }
};

inline std::string packet_of(std::initializer_list<Packed> messages) {
    std::string bytes = type_2_plus_header();
    for (const Packed& message : messages) bytes += message.bytes();
    return bytes + '\0' + '\0';
}

struct Reading {
    fido::PacketHeader header;
    std::vector<fido::Decoded> messages;
    core::Problems problems;
};

inline Reading read_packet(std::string packet, const core::Limits& limits = {}, const fido::Assumptions& assumed = {}) {
    Reading reading;
    fido::PacketReader reader(bytes(std::move(packet)), "test.pkt", limits, reading.problems);
    reader.assume(assumed);
    reading.header = reader.header();
    for (fido::Decoded decoded; reader.next(decoded);) reading.messages.push_back(decoded);
    return reading;
}

inline fido::Decoded decoded_text(std::string text) {
    return read_packet(packet_of({{.text = std::move(text)}})).messages.at(0);
}

// "^" stands for ^A, and "|" for CR.
inline std::string fido_text(std::string text) {
    std::ranges::replace(text, '^', '\x01');
    std::ranges::replace(text, '|', '\r');
    return text;
}

}  // namespace tests
