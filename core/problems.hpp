// What a decoder found wrong while it went on reading. Memory is bounded: only the first few are kept.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace core {

enum class Severity : std::uint8_t {
    warning,  // nothing was lost
    damage,   // some bytes gave no message, so the file is kept
    cut_off,  // damage at the end: the file may still be arriving
};

struct Problem {
    Severity severity;
    std::string text;  // names the member and the offset or line
};

class Problems {
public:
    void warn(std::string text) { add({Severity::warning, std::move(text)}); }
    void damage(std::string text) { add({Severity::damage, std::move(text)}); }
    void cut_off(std::string text) { add({Severity::cut_off, std::move(text)}); }
    // Two threads may add at once.
    void add(Problem problem);

    [[nodiscard]] const std::vector<Problem>& list() const { return list_; }
    [[nodiscard]] bool is_damaged() const { return damages_ > 0; }
    [[nodiscard]] bool is_cut_off() const { return cut_off_; }

private:
    std::vector<Problem> list_;
    std::uint64_t warnings_ = 0;
    std::uint64_t damages_ = 0;
    bool cut_off_ = false;
};

}  // namespace core
