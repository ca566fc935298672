#include "core/archive/helpers.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <boost/filesystem/operations.hpp>
#include <set>

#include "core/archive/squeezed_arc.hpp"
#include "core/error.hpp"
#include "core/os/folder.hpp"
#include "core/os/process.hpp"
#include "core/os/scratch.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

// The helper did not give every member whole; another may.
struct HelperFailed : BadInput {
    using BadInput::BadInput;
};

// Divides the members' bytes, given one after another, and checks each member. unar does not when it writes to a pipe.
class MemberChecker final : public Sink {
public:
    MemberChecker(ArchiveKind kind, const std::vector<ListedMember>& files, Unpacking& into)
        : has_short_crc_(kind == ArchiveKind::arc || kind == ArchiveKind::lha), files_(files), into_(into) {}

    void write(std::string_view piece) override {
        while (next_ < files_.size() && (!piece.empty() || written_ == files_[next_].size)) {
            const std::string_view part = piece.substr(0, files_[next_].size - written_);
            piece.remove_prefix(part.size());
            into_.write(part);
            short_crc_.process_bytes(part.data(), part.size());
            crc_.process_bytes(part.data(), part.size());
            if ((written_ += part.size()) == files_[next_].size) end_member();
        }
        if (!piece.empty()) throw HelperFailed("the archive holds more than its directory says");
    }

    void finish() {
        write({});
        if (next_ < files_.size()) fail();
    }

private:
    void end_member() {
        if ((has_short_crc_ ? short_crc_.checksum() : crc_.checksum()) != files_[next_].crc) fail();
        into_.keep(files_[next_++].path);
        written_ = 0;
        short_crc_.reset();
        crc_.reset();
    }

    [[noreturn]] void fail() const {
        throw HelperFailed(fmt::format("the member {} is damaged, or needs a password", files_[next_].path));
    }

    bool has_short_crc_;
    const std::vector<ListedMember>& files_;
    Unpacking& into_;
    std::size_t next_ = 0;
    std::uint64_t written_ = 0;
    boost::crc_16_type short_crc_;
    boost::crc_32_type crc_;
};

class HelperRun {
public:
    // A helper gets a copy under a plain name: arc and arj add an extension, unzip reads wildcards, and unar would
    // look for further volumes beside it.
    HelperRun(ArchiveKind kind, const Bytes& archive, const Directory& directory, const Limits& limits,
              const Path& scratch)
        : kind_(kind),
          limits_(limits),
          scratch_(scratch),
          work_(scratch),
          out_(work_.path() / "out"),
          copy_("../in." + lower(to_string(kind == ArchiveKind::program ? ArchiveKind::zip : kind))) {
        Unpacking listing(limits, scratch);
        for (ListedMember member : directory.members) {
            const auto name = listing.announce(member);
            if (kind == ArchiveKind::arc && name != member.path)
                throw BadInput(fmt::format("the member name \"{}\" has a folder in it", member.path));
            member.path = name.value_or("");
            if (name) files_.push_back(std::move(member));
        }
        make_folders(out_);
        FileSink copy(File::create(out_ / copy_));
        kind == ArchiveKind::arc ? copy_unsqueezed(archive, copy) : copy.copy(archive);
    }

    Contents unpack_with(std::string_view program) {
        Unpacking into(limits_, scratch_);
        MemberChecker checker(kind_, files_, into);
        const auto pipe = [&](std::string_view piece) { checker.write(piece); };
        if (files_.empty()) return into.take();
        if (program == "unar")
            run_helper({.arguments = {"unar", "-q", "-nr", "-p", "", "-k", "skip", "-o", "-", copy_}, .output = pipe});
        else if (program == "unzip")
            run_helper({.arguments = {"unzip", "-p", "-P", "", copy_}, .output = pipe});
        else if (program == "arc")
            extract_files({"arc", "xo", copy_}, into, checker);
        else
            extract_files({"arj", "e", "-y", "-i", "-+", copy_}, into, checker);
        checker.finish();
        return into.take();
    }

private:
    void run_helper(Command command) const {
        const std::string program = command.arguments.at(0);
        command.folder = out_;
        command.time_limit = std::chrono::seconds(limits_.helper_seconds);
        const Exit exit = run(command);
        if (exit.timed_out)
            throw_limit(fmt::format("the time that {} took", program), "helper_seconds", limits_.helper_seconds);
        boost::system::error_code unknown;
        if (!command.output && boost::filesystem::space(out_, unknown).available < std::uintmax_t{1} << 20U)
            throw TryLater(fmt::format("{} ran out of disk space in {}", program, out_.string()));
        if (!exit.ok())
            throw HelperFailed(fmt::format("{} could not unpack it (status {}): {}", program, exit.status,
                                           one_line(trim(exit.errors + exit.last_output))));
    }

    // These helpers write files, so the names must be distinct.
    void extract_files(std::vector<std::string> arguments, const Unpacking& into, MemberChecker& checker) const {
        std::set<std::string> names;
        for (const ListedMember& file : files_) {
            if (!names.insert(lower(file.path)).second)
                throw HelperFailed(fmt::format("two members are named {}", file.path));
        }
        run_helper({.arguments = std::move(arguments), .watch = [&] {
                        std::uint64_t total = 0;
                        for (const FileInfo& info : list_files(out_)) total += info.size;
                        into.check_size(total);
                    }});
        for (const ListedMember& file : files_) {
            const auto path = find_without_case(out_, file.path);
            if (path && file_info(*path)) checker.copy(Bytes(File::open(*path)));
        }
    }

    ArchiveKind kind_;
    const Limits& limits_;
    const Path& scratch_;
    ScratchFolder work_;
    Path out_;
    std::string copy_;                 // as seen from `out_`
    std::vector<ListedMember> files_;  // with names that have no folders
};

}  // namespace

std::vector<std::string_view> helpers_for(ArchiveKind kind) {
    if (kind == ArchiveKind::arc) return {"unar", "arc"};
    if (kind == ArchiveKind::arj) return {"unar", "arj"};
    // Debian's unar fails on some imploded members.
    if (kind == ArchiveKind::zip || kind == ArchiveKind::program) return {"unar", "unzip"};
    return {"unar"};
}

Contents unpack_with_helper(ArchiveKind kind, const Bytes& archive, const Directory& directory, const Limits& limits,
                            const Path& scratch) {
    HelperRun run(kind, archive, directory, limits, scratch);
    std::string failure;
    std::vector<std::string_view> missing;
    for (const std::string_view program : helpers_for(kind)) {
        try {
            if (find_program(program)) return run.unpack_with(program);
            missing.insert(missing.begin(), program);
        } catch (const HelperFailed& error) {
            failure = error.what();
        }
    }
    if (missing.empty()) throw BadInput(failure);
    const std::string remedy =
        fmt::format("install the package {}, then run \"qwkhub bad retry\"", fmt::join(missing, " or "));
    if (!failure.empty()) throw BadInput(fmt::format("{}. Another program may read it: {}", failure, remedy));
    throw BadInput(
        fmt::format("this {} archive needs the program {}; {}", to_string(kind), fmt::join(missing, " or "), remedy));
}

}  // namespace core
