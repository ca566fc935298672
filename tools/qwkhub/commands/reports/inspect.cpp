#include "core/error.hpp"
#include "core/mail/body.hpp"
#include "core/os/folder.hpp"
#include "core/os/scratch.hpp"
#include "core/sink.hpp"
#include "tools/qwkhub/command.hpp"
#include "tools/qwkhub/output.hpp"
#include "toss/links/adapters.hpp"

namespace tools {
namespace {

struct InspectOptions {
    std::string file;
    bool json = false;
    bool brief = false;
};

std::optional<std::string> unless_empty(const core::Message& message, const std::string& text) {
    return text.empty() ? std::nullopt : std::optional(message.utf8(text));
}

// The one of its own format, where it has two.
std::optional<std::string> shown_id(const core::Message& message, const core::Ids& ids) {
    const bool fido_first = message.format == core::Format::fido ? !ids.fido.empty() : ids.internet.empty();
    return unless_empty(message, fido_first ? ids.fido : ids.internet);
}

std::string inspected_as_json(const toss::Inspected& item) {
    const core::Message& message = item.message;
    return to_text(
        Json{
            {"from", message.utf8(message.from.name)},
            {"to", message.utf8(message.to.name)},
            {"subject", message.utf8(message.subject)},
            {"date", message.written.clock.iso()},
            {"zone", message.written.zone ? Json(core::format_zone(*message.written.zone)) : Json()},
            {"conference", item.conference ? Json(core::number(*item.conference)) : Json()},
            {"area", or_null(item.area)},
            {"id", or_null(shown_id(message, message.id))},
            {"reply_to", or_null(shown_id(message, message.parent))},
            {"from_address", or_null(unless_empty(message, core::to_string(message.from.address)))},
            {"to_address", or_null(unless_empty(message, core::to_string(message.to.address)))},
            {"route", or_null(unless_empty(message, message.route.str()))},
            {"charset", core::charset_name(message.charset)},
            {"private", message.is_private},
            {"kind", core::to_string(message.kind)},
            {"body", core::plain_text(message)},
        },
        -1);
}

std::string inspected_as_text(const toss::Inspected& item, bool brief) {
    const core::Message& message = item.message;
    const auto party = [&](const core::Party& who) {
        return message.utf8(who.name) + (who.address.index() == 0 ? "" : " (" + core::to_string(who.address) + ')');
    };
    const std::string place = item.area         ? *item.area
                              : item.conference ? fmt::format("conference {}", core::number(*item.conference))
                                                : "netmail";
    const std::string marks =
        std::string(message.is_private ? ", private" : "") +
        (message.kind == core::Kind::message ? "" : fmt::format(", {}", core::to_string(message.kind)));
    if (brief)
        return core::printable(fmt::format("[{}{}] {} to {}: {}", place, marks, party(message.from), party(message.to),
                                           message.utf8(message.subject)));
    std::string text;
    const auto field = [&](std::string_view name, const std::optional<std::string>& value) {
        if (value) text += fmt::format("\n{:<9}{}", name, core::printable(*value));
    };
    field("In:", place + marks);
    field("From:", party(message.from));
    field("To:", party(message.to));
    field("Subject:", message.utf8(message.subject));
    field("Date:",
          message.written.clock.iso() + (message.written.zone ? ' ' + core::format_zone(*message.written.zone) : ""));
    field("ID:", shown_id(message, message.id));
    field("Answers:", shown_id(message, message.parent));
    field("Route:", unless_empty(message, message.route.str()));
    return text + "\n\n" + std::string(core::trim_end(core::printable(core::plain_text(message), "\n\t")));
}

Json net_status_json(const toss::Inspection& inspection) {
    if (std::holds_alternative<toss::AllConferences>(inspection.net_status)) return "all";
    const auto* conferences = std::get_if<std::vector<core::Conference>>(&inspection.net_status);
    if (conferences == nullptr) return nullptr;
    Json numbers = Json::array();
    for (const core::Conference conference : *conferences) numbers.push_back(core::number(conference));
    return numbers;
}

void print_whole_as_json(const toss::Inspection& inspection) {
    Json whole{{"format", inspection.format},
               {"net_status", net_status_json(inspection)},
               {"details", Json::object()},
               {"problems", Json::array()}};
    for (const auto& [name, value] : inspection.facts) whole["details"][name] = value;
    for (const core::Problem& problem : inspection.problems.list()) whole["problems"].push_back(problem.text);
    std::string text = to_text(whole, -1);
    text.back() = ',';
    std::fputs((text + "\"messages\":[").c_str(), stdout);
}

void print_whole_as_text(const toss::Inspection& inspection, std::uint64_t messages) {
    print_line(core::printable(
        fmt::format("{}: {}, {}", inspection.name, inspection.format, core::counted(messages, "message"))));
    for (const auto& [name, value] : inspection.facts) print_line(core::printable(fmt::format("{}: {}", name, value)));
    if (!std::holds_alternative<std::monostate>(inspection.net_status))
        print_line("net status: " + to_text(net_status_json(inspection), -1));
    for (const core::Problem& problem : inspection.problems.list())
        print_line((problem.severity == core::Severity::warning ? "warning: " : "damage: ") +
                   core::printable(problem.text));
}

Status inspect_file(const InspectOptions& options) {
    if (!core::path_exists(options.file)) throw core::UsageError("there is no file " + options.file);
    if (!core::file_info(options.file) && !core::is_folder(options.file))
        throw core::UsageError(options.file + " is a pipe or a device; save the packet as a file first");
    // What is said of the whole comes first, and is known last.
    core::Buffer messages(core::temporary_folder());
    std::uint64_t count = 0;
    toss::Inspection inspection;
    inspection.show = [&](const toss::Inspected& item) {
        messages.write(options.json ? (count == 0 ? "\n" : ",\n") + inspected_as_json(item)
                                    : inspected_as_text(item, options.brief) + '\n');
        ++count;
    };
    try {
        toss::inspect(options.file, inspection);
    } catch (const core::BadInput& error) {
        if (inspection.format.empty()) throw core::BadInput(fmt::format("{}: {}", options.file, error.what()));
        inspection.problems.damage(error.what());
    }
    if (options.json)
        print_whole_as_json(inspection);
    else
        print_whole_as_text(inspection, count);
    for (core::Cursor cursor(messages.take()); !cursor.at_end();) {
        const std::string_view piece = cursor.take(std::size_t{32} << 10U);
        std::fwrite(piece.data(), 1, piece.size(), stdout);
    }
    if (options.json) std::puts("]}");
    return inspection.problems.is_damaged() ? Status::held : Status::done;
}

}  // namespace

void add_inspect(Command& program) {
    const auto options = std::make_shared<InspectOptions>();
    program
        .add("inspect", "Show a packet, bundle, unpacked folder or .MSG; needs no hub",
             "qwkhub inspect MYHUB.QWK\nqwkhub inspect --json 0000ffff.mo0")
        .need("FILE", options->file, "The file or folder")
        .flag("--json", options->json, "Print JSON")
        .flag("--brief", options->brief, "Print a line for each message, without its text")
        .does([options](const Invocation& /*invocation*/) { return inspect_file(*options); });
}

}  // namespace tools
