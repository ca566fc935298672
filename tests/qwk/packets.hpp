// Packets for the tests: laid out by hand from the specification, or written by the writer into memory.
#pragma once

#include <algorithm>

#include "core/os/scratch.hpp"
#include "qwk/packet/packet_writer.hpp"
#include "tests/support/scratch.hpp"

namespace tests {

inline std::string padded(std::string text, char filler = ' ') {
    text.resize(std::max<std::size_t>(1, (text.size() + 127) / 128) * 128, filler);
    return text;
}

// LF becomes 0xE3.
inline std::string pi_lines(std::string text) {
    std::replace(text.begin(), text.end(), '\n', '\xE3');
    return text;
}

struct Post {
    std::string text = "Words.\xE3";
    std::string from = "Ann";
    std::string to = "All";
    std::string subject = "Hello";
    std::string number = "1";
    std::string date = "03-14-2615:09";
    std::optional<std::string> blocks;
    int conference = 1;
    char status = ' ';
    char active = '\xE1';

    [[nodiscard]] std::string bytes() const {
        const std::string records = status == 'V' ? "" : padded(text);
        return fmt::format("{}{:<7}{}", status, number, date) + field(to) + field(from) + field(subject) +
               fmt::format("{:20}{:<6}", "", blocks.value_or(std::to_string(1 + records.size() / 128))) + active +
               static_cast<char>(conference % 256) + static_cast<char>(conference / 256) + "   " + records;
    }

private:
    static std::string field(std::string value) {
        value.resize(25, ' ');
        return value;
    }
};

using Files = std::vector<std::pair<std::string, std::string>>;

inline core::Contents contents_of(const Files& files) {
    core::Contents contents{.is_archive = true};
    for (const auto& file : files) contents.members.push_back({file.first, bytes(file.second)});
    return contents;
}

struct Reading {
    std::vector<qwk::Entry> entries;
    qwk::NetStatus net_status;
    std::string hub_id;
    core::Problems problems;

    [[nodiscard]] const core::Message& message(std::size_t index = 0) const { return entries.at(index).message; }
    [[nodiscard]] bool mentions(std::string_view words) const {
        return std::ranges::any_of(problems.list(), [words](const core::Problem& problem) {
            return problem.text.find(words) != std::string::npos;
        });
    }
};

inline Reading read(const core::Contents& contents, const qwk::ReadOptions& options = {},
                    const core::Limits& limits = {}) {
    Reading reading;
    qwk::PacketReader reader(contents, options, limits, reading.problems);
    reading.hub_id = reader.hub_id();
    reading.net_status = reader.read_net_status();
    while (auto entry = reader.next()) reading.entries.push_back(std::move(*entry));
    return reading;
}

inline Reading read_qwk(const std::string& records, Files others = {}, const qwk::ReadOptions& options = {}) {
    others.emplace_back("MESSAGES.DAT", padded("Produced by a test") + records);
    return read(contents_of(others), options);
}

inline Reading read_rep(const std::string& records, Files others = {}, const qwk::ReadOptions& options = {}) {
    others.emplace_back("hub.msg", padded("HUB") + records);
    return read(contents_of(others), options);
}

class MemoryArchive final : public core::ArchiveWriter {
public:
    void begin(std::string_view name) override { files.emplace_back(name, ""); }
    void write(std::string_view more) override { files.back().second += more; }
    void finish() override {}

    [[nodiscard]] std::optional<std::string> find(std::string_view name) const {
        for (const auto& file : files)
            if (file.first == name) return file.second;
        return std::nullopt;
    }

    Files files;
};

inline core::Message local_post(std::string body = "Words.\n") {
    return {
        .from = {"Ann"}, .to = {"All"}, .subject = "Hello", .written = {{2026, 3, 14, 15, 9}}, .body = std::move(body)};
}

inline Files written(const qwk::PreparedMessage& message, const qwk::Dialect& dialect, std::uint16_t conference = 1) {
    MemoryArchive archive;
    qwk::PacketWriter writer(archive, qwk::PacketKind::qwk, dialect, {.id = core::QwkId("HUB")},
                             core::temporary_folder());
    writer.add(message, {core::Conference{conference}, 1});
    writer.finish();
    return archive.files;
}

// The text records without their padding.
inline std::string text_of(const qwk::PreparedMessage& message) {
    return message.text.substr(0, message.text.find_last_not_of(' ') + 1);
}

}  // namespace tests
