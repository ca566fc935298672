#include "core/problems.hpp"

#include <algorithm>
#include <mutex>

namespace core {

void Problems::add(Problem problem) {
    constexpr std::uint64_t max_of_a_kind = 50;
    static std::mutex adding;  // one for all, since problems are rare
    const std::lock_guard guard(adding);
    if (problem.severity == Severity::warning && std::ranges::find(list_, problem.text, &Problem::text) != list_.end())
        return;
    cut_off_ = cut_off_ || problem.severity == Severity::cut_off;
    const std::uint64_t count = ++(problem.severity == Severity::warning ? warnings_ : damages_);
    if (count <= max_of_a_kind) list_.push_back(std::move(problem));
    if (count == max_of_a_kind + 1) list_.push_back({list_.back().severity, "there are more such problems"});
}

}  // namespace core
