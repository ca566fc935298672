#include "toss/links/qwk/extras.hpp"

#include "core/mail/fingerprint.hpp"
#include "core/text/text_file.hpp"
#include "toss/links/qwk/preferences.hpp"

namespace toss::qwk_links {
namespace {

bool reader_wants(Hub& hub, const hub::Link& link, qwk::Verb which) {
    return link.is_reader() && Preferences(hub.store, link).is_on(which).value_or(true);
}

}  // namespace

std::optional<core::FileInfo> offered_file(const hub::Config& config, std::string_view name) {
    // Chosen from the listing, so that the name is never a path.
    for (core::FileInfo& file : core::list_files(config.paths.files))
        if (core::iequals(file.name(), name)) return std::move(file);
    return std::nullopt;
}

Extras::SentFiles::SentFiles(hub::Notes& notes, hub::LinkKey link, std::string note) : note_(std::move(note)) {
    const std::string marks = notes.get(link, note_).value_or("");
    for (const std::string_view mark : core::words(marks)) sent_.emplace(mark);
}

bool Extras::SentFiles::is_new(core::Hash mark) {
    return !sent_.contains(*present_.insert(fmt::format("{:x}", static_cast<std::uint64_t>(mark))).first);
}

void Extras::SentFiles::commit(hub::Notes& notes, hub::LinkKey link) const {
    if (!present_.empty() && present_ != sent_) notes.set(link, note_, fmt::format("{}", fmt::join(present_, " ")));
}

Extras::Extras(Hub& hub, const hub::Link& link, core::Charset charset)
    : hub_(hub),
      link_(link),
      charset_(charset),
      wants_welcome_(reader_wants(hub, link, qwk::Verb::welcome)),
      wants_goodbye_(reader_wants(hub, link, qwk::Verb::goodbye)),
      wants_bulletins_(reader_wants(hub, link, qwk::Verb::bulletins)),
      wants_files_(reader_wants(hub, link, qwk::Verb::files)),
      requested_(hub.store.requests.files(link.key)),
      news_(hub.store.notes, link.key, "qwk.sent.news"),
      bulletins_(hub.store.notes, link.key, "qwk.sent.bulletins"),
      files_(hub.store.notes, link.key, "qwk.sent.files") {}

void Extras::add_to(core::ArchiveWriter& archive) {
    for (const auto& [name, save_as] : requested_) {
        if (const auto file = offered_file(hub_.config, name))
            archive.add(name, core::Bytes(core::File::open(file->path)));
    }
    if (!link_.is_reader()) return;
    const hub::QwkSettings& settings = hub_.config.qwk;
    if (const auto text = wants_welcome_ ? read_screen(settings.welcome) : std::nullopt)
        archive.add(qwk::welcome_name, *text);
    if (const auto text = read_screen(settings.news); text && news_.is_new(core::hash_of(*text)))
        archive.add(qwk::news_name, *text);
    if (const auto text = wants_goodbye_ ? read_screen(settings.goodbye) : std::nullopt)
        archive.add(qwk::goodbye_name, *text);
    if (wants_bulletins_) add_bulletins(archive);
    if (wants_files_) add_new_files(archive);
}

void Extras::commit() {
    if (has_requests()) hub_.store.requests.clear_files(link_.key);
    for (const SentFiles* sent : {&news_, &bulletins_, &files_}) sent->commit(hub_.store.notes, link_.key);
}

// A file that is not UTF-8 is taken to be ANSI art in the reader's own character set.
std::optional<std::string> Extras::read_screen(const core::Path& path) const {
    if (!core::file_info(path)) return std::nullopt;
    std::string text = core::read_file(path);
    if (core::is_utf8(text))
        text = core::convert(core::decode_text_file(text, path.string(), charset_), core::Charset::utf8, charset_);
    std::string screen;
    for (const char c : text) {
        if (c == '\n' && !screen.ends_with('\r')) screen += '\r';
        screen += c;
    }
    return screen;
}

void Extras::add_bulletins(core::ArchiveWriter& archive) {
    const core::Path& folder = hub_.config.qwk.bulletins;
    int number = 0;
    for (const std::string& name : core::list_names(folder)) {
        const auto text = name.starts_with('.') ? std::nullopt : read_screen(folder / name);
        if (!text) continue;
        ++number;
        if (bulletins_.is_new(core::hash_of(*text))) archive.add(fmt::format("BLT-0.{}", number), *text);
    }
}

void Extras::add_new_files(core::ArchiveWriter& archive) {
    std::string list;
    for (const core::FileInfo& file : core::list_files(hub_.config.paths.files)) {
        const std::string name = core::convert(core::one_line(file.name()), core::Charset::utf8, charset_);
        if (!files_.is_new(core::hash_of(fmt::format("{} {} {}", name, file.size, core::to_unix(file.modified)))))
            continue;
        const core::Clock day = core::LocalTime::at(file.modified).clock;
        list += fmt::format("{:<12} {:>8}  {:02}-{:02}-{:02}\r\n", name, file.size, day.month, day.day, day.year % 100);
    }
    if (!list.empty()) archive.add("NEWFILES.DAT", list);
}

}  // namespace toss::qwk_links
