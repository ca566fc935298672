#include "tools/qwkhub/running.hpp"

#include <cstdio>

#include "tools/qwkhub/output.hpp"
#include "toss/owner.hpp"

namespace tools {
namespace {

// One line that is written over, and wiped at the end.
class ProgressLine : boost::noncopyable {
public:
    ~ProgressLine() {
        if (is_shown_) write("");
    }

    void show(std::string_view text) {
        const auto now = std::chrono::steady_clock::now();
        if (now - last_ < std::chrono::milliseconds(200)) return;
        last_ = now;
        is_shown_ = true;
        write(core::printable(core::cut(text, 78, core::Charset::utf8)));
    }

private:
    static void write(const std::string& text) {
        std::fputs(("\r" + text + "\x1B[K").c_str(), stdout);
        std::fflush(stdout);
    }

    std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
    bool is_shown_ = false;
};

void print_traffic(const toss::Report& report) {
    if (report.traffic.empty()) return print_line("No mail to toss.");
    Table table({"Link", "Packets in", "New", "Duplicate", "Held", "Packets out", "Sent"});
    for (const auto& [link, traffic] : report.traffic) {
        std::vector<std::string> row{link};
        for (const std::uint64_t count : {traffic.packets_in, traffic.messages_in, traffic.duplicates, traffic.held,
                                          traffic.packets_out, traffic.messages_out})
            row.push_back(std::to_string(count));
        table.add(row);
    }
    table.print();
}

}  // namespace

hub::Config load_config(const Invocation& invocation) {
    hub::Config config = hub::load_config(hub::find_config(invocation.config));
    toss::need_right_to_read(config);
    return config;
}

Status run_with_report(const Invocation& invocation, const std::function<void(toss::Hub&, toss::Report&)>& work) {
    const hub::Config config = load_config(invocation);
    toss::Writer writer(config);
    toss::Report report;
    try {
        const toss::Lock lock = writer.lock();
        ProgressLine line;
        if (is_on_terminal()) report.progress = [&line](std::string_view text) { line.show(text); };
        work(writer.hub(), report);
    } catch (const core::TryLater& error) {
        toss::Log log(config.paths.log_file());
        report.trouble(log, nullptr, error.what());
    }
    report.progress = nullptr;
    return conclude(report);
}

Status conclude(const toss::Report& report) {
    if (is_on_terminal()) {
        for (const std::string& warning : report.warnings) print_line("warning: " + core::printable(warning));
        if (report.troubles.empty() || !report.traffic.empty()) print_traffic(report);
    }
    for (const std::string& line : report.held) print_error("held: " + line);
    for (const std::string& line : report.troubles) print_error(line);
    if (!report.troubles.empty()) return Status::try_later;
    return report.held.empty() ? Status::done : Status::held;
}

std::optional<core::Charset> chosen_charset(std::string_view name) {
    const auto charset = core::parse_charset(name);
    if (!charset && !name.empty())
        throw core::UsageError(fmt::format("--charset: \"{}\" is not a known character set", name));
    return charset;
}

}  // namespace tools
