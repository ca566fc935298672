// What the GroupMail tests share: a time zone for the length of a test, and files with given stamps.
#pragma once

#include <cstdlib>
#include <ctime>

#include "groupmail/date_file.hpp"
#include "groupmail/holding.hpp"
#include "tests/support/scratch.hpp"

namespace tests {

class InZone {
public:
    explicit InZone(const char* rule) {
        if (const char* old = std::getenv("TZ")) old_ = old;
        setenv("TZ", rule, 1);
        tzset();
    }
    InZone(const InZone&) = delete;
    InZone& operator=(const InZone&) = delete;
    ~InZone() {
        old_ ? setenv("TZ", old_->c_str(), 1) : unsetenv("TZ");
        tzset();
    }

private:
    std::optional<std::string> old_;
};

inline const core::GroupId sample("SAMPLE");

inline core::Path stamped(Scratch& folder, const std::string& name, core::Instant stamp,
                          std::string_view content = "x") {
    core::Path path = folder.write(name, content);
    core::File::open_to_change(path).set_modified(stamp);
    return path;
}

// As a top star does: plans a file and puts it there.
inline groupmail::Publication publish(Scratch& folder, core::Instant now) {
    auto plan = groupmail::Holding(folder.path()).plan(sample, now, std::nullopt);
    REQUIRE(plan);
    stamped(folder, plan->name.str(), plan->stamp);
    return *plan;
}

}  // namespace tests
