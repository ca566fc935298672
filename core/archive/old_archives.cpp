#include "core/archive/old_archives.hpp"

#include <fmt/format.h>

#include <boost/filesystem/operations.hpp>
#include <set>

#include "core/error.hpp"
#include "core/layout.hpp"
#include "core/os/folder.hpp"
#include "core/os/process.hpp"
#include "core/os/scratch.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

constexpr std::uint8_t arc_mark = 0x1A;
constexpr std::uint16_t arj_mark = 0xEA60;

// Method 1 lacks the last field.
struct ArcHeader {
    std::uint8_t mark;
    std::uint8_t method;  // 0 ends the archive
    Chars<13> name;
    Le32 packed_size;
    Le16 date, time, crc;
    Le32 size;
};

enum class ArjType : std::uint8_t { binary, text, archive, folder };

struct ArjHeader {
    Le16 mark;
    Le16 header_size;  // from the next field to the end of the comment; 0 ends the archive
    std::uint8_t fixed_size, version, min_version, host, flags, method;
    ArjType type;
    std::uint8_t reserved;
    Le32 modified, packed_size, size;
};
constexpr std::size_t arj_lead_size = offsetof(ArjHeader, fixed_size);

void run_unpacker(Command command, const Limits& limits) {
    const std::string program = command.arguments.at(0);
    if (!find_program(program)) {
        throw BadInput(fmt::format(
            "this archive needs the program {0}; install the package {0}, then run \"qwkhub bad retry\"", program));
    }
    command.time_limit = std::chrono::seconds(limits.helper_seconds);
    const Exit exit = run(command);
    if (exit.timed_out)
        throw_limit(fmt::format("the time that {} took", program), "helper_seconds", limits.helper_seconds);
    if (!exit.ok()) {
        boost::system::error_code unknown;
        if (boost::filesystem::space(command.folder, unknown).available < std::uintmax_t{1} << 20U)
            throw TryLater(fmt::format("{} ran out of disk space in {}", program, command.folder.string()));
        throw BadInput(fmt::format("{} could not unpack it (status {}): {}", program, exit.status,
                                   one_line(trim(exit.errors + exit.last_output))));
    }
}

// A helper is given the archive under a plain name: arc and arj add an extension, and unzip reads wildcards.
void make_alias(const Path& file, const Path& alias) {
    boost::system::error_code failure;
    boost::filesystem::create_symlink(boost::filesystem::absolute(file), alias, failure);
    if (failure) throw TryLater(fmt::format("cannot create {}: {}", alias.string(), failure.message()));
}

// The helper writes files, so the names must be plain and distinct.
void extract_with(std::vector<std::string> arguments, const Path& file, const std::vector<ListedMember>& members,
                  Unpacking& into) {
    std::set<std::string> names;
    for (const ListedMember& member : members) {
        if (!names.insert(lower(member.name)).second)
            throw BadInput(fmt::format("two members are named {}", member.name));
    }
    if (members.empty()) return;
    const ScratchFolder work(into.scratch());
    const Path out = work.path() / "out";
    make_folders(out);
    const Path alias = work.path() / ("in." + arguments.at(0));
    make_alias(file, alias);
    arguments.push_back("../" + alias.filename().string());
    Command command{std::move(arguments), out};
    command.watch = [&] {
        std::uint64_t total = 0;
        for (const FileInfo& info : list_files(out)) total += info.size;
        into.check_size(total);
    };
    run_unpacker(std::move(command), into.limits());
    for (const ListedMember& member : members) {
        const auto path = find_without_case(out, member.name);
        if (!path || !file_info(*path) || file_info(*path)->size != member.size)
            throw BadInput(fmt::format("the member {} is damaged", member.name));
        for (Cursor cursor{Bytes(File::open(*path))}; !cursor.at_end();)
            into.write(cursor.take(std::size_t{64} << 10U));
        into.keep(member.name);
    }
}

}  // namespace

bool looks_like_arc(std::string_view start) {
    const auto header = read_record<ArcHeader>(start);
    if (!header || header->mark != arc_mark || header->method < 1 || header->method > 11) return false;
    // A Fido packet from node 538 begins alike, but has its version, 2, at offset 18.
    if (start.substr(18, 2) == std::string_view("\2\0", 2)) return false;
    const std::string_view name = header->name.before_nul();
    return !name.empty() && name.size() < 13 && one_line(name) == name;
}

bool looks_like_arj(std::string_view start) {
    const auto header = read_record<ArjHeader>(start);
    return header && header->mark == arj_mark && header->header_size <= 2600 && header->type == ArjType::archive &&
           header->fixed_size >= 30 && header->fixed_size < header->header_size;
}

void unpack_arc(const Path& file, Unpacking& into, Problems& problems) {
    std::vector<ListedMember> members;
    for (Cursor cursor{Bytes(File::open(file))}; cursor.peek(2) != std::string_view("\x1A\0", 2);) {
        const auto header = read_record<ArcHeader>(cursor.peek(sizeof(ArcHeader)));
        if (header && header->mark != arc_mark)
            throw BadInput(fmt::format("no ARC header at offset {}", cursor.offset()));
        const bool is_short = header && header->method == 1;
        const std::uint64_t length =
            sizeof(ArcHeader) - (is_short ? sizeof(Le32) : 0) + (header ? std::uint32_t{header->packed_size} : 0);
        if (!header || length > cursor.remaining()) return problems.cut_off("the ARC archive is cut off");
        const std::uint64_t size = is_short ? header->packed_size : header->size;
        const std::string_view name = header->name.before_nul();
        if (into.announce(name, size) != name)
            throw BadInput(fmt::format("the member name \"{}\" has a folder in it", name));
        members.push_back({std::string(name), size});
        cursor.skip(length);
    }
    extract_with({"arc", "xo"}, file, members, into);
}

void unpack_arj(const Path& file, Unpacking& into, Problems& problems) {
    std::vector<ListedMember> members;
    for (Cursor cursor{Bytes(File::open(file))};
         cursor.peek(arj_lead_size) != std::string_view("\x60\xEA\0\0", arj_lead_size);) {
        const auto header = read_record<ArjHeader>(cursor.peek(sizeof(ArjHeader)));
        if (!header) return problems.cut_off("the ARJ archive is cut off");
        if (header->mark != arj_mark) throw BadInput(fmt::format("no ARJ header at offset {}", cursor.offset()));
        cursor.skip(arj_lead_size);
        std::string_view fields = cursor.take(header->header_size);
        fields.remove_prefix(std::min<std::size_t>(header->fixed_size, fields.size()));
        const std::string name(take_until(fields, '\0'));
        cursor.skip(sizeof(Le32));
        while (const std::uint16_t extra = read_record<Le16>(cursor.take(sizeof(Le16))).value_or(0))
            cursor.skip(extra + sizeof(Le32));
        if (header->type == ArjType::archive) continue;
        if (header->type > ArjType::folder) throw BadInput(fmt::format("the member {} is a link or a device", name));
        std::string bare = into.announce(name, header->size);
        if (header->type != ArjType::folder) members.push_back({std::move(bare), header->size});
        cursor.skip(header->packed_size);
    }
    extract_with({"arj", "e", "-y", "-i", "-+"}, file, members, into);
}

void unpack_old_zip(const Path& file, const std::vector<ListedMember>& members, Unpacking& into) {
    // unzip -p writes the members one after another; the directory says where each ends.
    auto member = members.begin();
    std::uint64_t written = 0;
    const auto take = [&](std::string_view piece) {
        while (member != members.end() && (!piece.empty() || written == member->size)) {
            const std::string_view part = piece.substr(0, member->size - written);
            into.write(part);
            piece.remove_prefix(part.size());
            if ((written += part.size()) < member->size) continue;
            into.keep(member++->name);
            written = 0;
        }
        if (!piece.empty()) throw BadInput("the ZIP archive holds more than its directory says");
    };
    const ScratchFolder work(into.scratch());
    make_alias(file, work.path() / "in.zip");
    Command command{{"unzip", "-p", "-P", "", "in.zip"}, work.path()};
    command.output = take;
    run_unpacker(std::move(command), into.limits());
    take({});
    if (member != members.end()) throw BadInput(fmt::format("the member {} is damaged", member->name));
}

}  // namespace core
