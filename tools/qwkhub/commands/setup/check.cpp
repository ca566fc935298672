#include "admin/check.hpp"

#include <algorithm>

#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"

namespace tools {
namespace {

struct CheckOptions {
    bool json = false, strict = false;
};

Status run_check(const Invocation& invocation, const CheckOptions& options) {
    std::vector<admin::Finding> findings;
    try {
        findings = admin::check_hub(load_config(invocation));
    } catch (const core::UsageError& error) {
        findings.push_back({true, "configuration", error.what()});
    }
    const auto errors = static_cast<std::uint64_t>(std::ranges::count(findings, true, &admin::Finding::is_error));
    const Status status = errors > 0                            ? Status::usage
                          : options.strict && !findings.empty() ? Status::held
                                                                : Status::done;
    Json json{{"ok", status == Status::done}, {"findings", Json::array()}};
    for (const admin::Finding& finding : findings) {
        const char* severity = finding.is_error ? "error" : "warning";
        json["findings"].push_back({{"severity", severity}, {"kind", finding.kind}, {"text", finding.text}});
        if (!options.json) print_error(fmt::format("{}: {}", severity, finding.text));
    }
    if (options.json)
        print_json(json);
    else if (findings.empty())
        print_line("All is well.");
    else
        print_line(
            fmt::format("{}, {}.", core::counted(errors, "error"), core::counted(findings.size() - errors, "warning")));
    return status;
}

}  // namespace

void add_check(Command& program) {
    const auto options = std::make_shared<CheckOptions>();
    program
        .add("check", "Test the configuration, the store, the folders and the helpers",
             "qwkhub check\nqwkhub check --strict --json")
        .flag("--strict", options->strict, "Exit with 1 if there are warnings")
        .flag("--json", options->json, "Print JSON")
        .does([options](const Invocation& invocation) { return run_check(invocation, *options); });
}

}  // namespace tools
