#include "core/archive/archive_writer.hpp"

#include <fmt/format.h>

#include <array>
#include <set>

#include "core/archive/directory.hpp"
#include "core/archive/squeezed_arc.hpp"
#include "core/archive/zip_writer.hpp"
#include "core/error.hpp"
#include "core/os/folder.hpp"
#include "core/os/process.hpp"
#include "core/os/scratch.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

constexpr std::array<std::string_view, 4> archiver_names{"zip", "arc", "arj", "none"};

class PlainWriter final : public ArchiveWriter {
public:
    explicit PlainWriter(File& file) : file_(file) {}

    void begin(std::string_view /*name*/) override {}
    void write(std::string_view bytes) override {
        if (pending_.append(bytes).size() >= std::size_t{128} << 10U) finish();
    }
    void finish() override {
        file_.write(pending_);
        pending_.clear();
    }

private:
    File& file_;
    std::string pending_;
};

// Gathers the members as files, and has arc or arj pack them.
class HelperWriter final : public ArchiveWriter {
public:
    HelperWriter(Archiver archiver, File& file, const Limits& limits, const Path& scratch)
        : program_(to_string(archiver)), file_(file), limits_(limits), work_(scratch), members_(work_.path() / "in") {
        if (!find_program(program_))
            throw TryLater(fmt::format("the program {0} is missing; install the package {0}", program_));
        make_folders(members_);
    }

    void begin(std::string_view name) override {
        if (writer_) writer_->finish();
        names_.push_back(member_name(name));
        member_ = File::create(members_ / names_.back());
        writer_.emplace(*member_);
    }

    void write(std::string_view bytes) override { writer_.value().write(bytes); }

    void finish() override {
        if (writer_) writer_->finish();
        Bytes archive = pack("a");
        if (program_ == "arc" && has_squeezed_member(archive)) archive = pack("as");
        PlainWriter out(file_);
        out.copy(archive);
        out.finish();
    }

private:
    // `verb` is "a" to add files, or arc's "as" to store them.
    Bytes pack(const std::string& verb) {
        const std::string archive = verb + '.' + program_;
        Command command{{program_, verb}, members_, {}, std::chrono::seconds(limits_.helper_seconds)};
        if (program_ == "arj") command.arguments.insert(command.arguments.end(), {"-y", "-i", "-+", "-2d"});
        command.arguments.push_back("../" + archive);
        // Bare, a name that begins with @ or ! would be taken for a list of names.
        for (const std::string& name : names_) command.arguments.push_back("./" + name);
        const Exit exit = run(command);
        if (exit.timed_out) throw TryLater(fmt::format("{} took too long (limits.helper_seconds)", program_));
        if (!exit.ok())
            throw TryLater(fmt::format("{} failed with status {}: {}", program_, exit.status,
                                       one_line(trim(exit.errors + exit.last_output))));
        Bytes bytes(File::open(work_.path() / archive));
        if (!holds_every_member(bytes))
            throw TryLater(fmt::format("{} made an archive that is not whole; is the disk of {} full?", program_,
                                       work_.path().parent_path().string()));
        return bytes;
    }

    // arc exits with 0 even if its last write failed.
    [[nodiscard]] bool holds_every_member(const Bytes& archive) const {
        const Directory directory =
            read_directory(program_ == "arc" ? ArchiveKind::arc : ArchiveKind::arj, archive, {.members = UINT64_MAX});
        std::multiset<std::uint64_t> packed, given;
        for (const ListedMember& member : directory.members) packed.insert(member.size);
        for (const std::string& name : list_names(members_)) given.insert(File::open(members_ / name).size());
        return directory.completeness == Completeness::whole && directory.end == archive.size() && packed == given;
    }

    // Given a longer name than DOS allows, arc asks for ever whether to cut it.
    [[nodiscard]] std::string member_name(std::string_view name) const {
        constexpr std::size_t stem_size = 8, extension_size = 4;
        const Path safe = safe_file_name(name);
        if (program_ != "arc" || safe.size() <= stem_size + extension_size) return safe.string();
        const std::string mark = fmt::format("~{}", names_.size());
        return safe.stem().string().substr(0, stem_size - mark.size()) + mark +
               safe.extension().string().substr(0, extension_size);
    }

    std::string program_;
    File& file_;
    Limits limits_;
    ScratchFolder work_;
    Path members_;
    std::vector<std::string> names_;
    std::optional<File> member_;
    std::optional<PlainWriter> writer_;
};

}  // namespace

std::optional<Archiver> parse_archiver(std::string_view name) {
    for (std::size_t i = 0; i < archiver_names.size(); ++i) {
        if (iequals(name, archiver_names[i])) return static_cast<Archiver>(i);
    }
    return std::nullopt;
}

std::string_view to_string(Archiver archiver) {
    return archiver_names.at(static_cast<std::size_t>(archiver));
}

std::unique_ptr<ArchiveWriter> open_archive(Archiver archiver, File& file, const Limits& limits, const Path& scratch) {
    if (archiver == Archiver::zip) return open_zip(file);
    if (archiver == Archiver::none) return std::make_unique<PlainWriter>(file);
    return std::make_unique<HelperWriter>(archiver, file, limits, scratch);
}

}  // namespace core
