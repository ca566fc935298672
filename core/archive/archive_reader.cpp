#include "core/archive/archive_reader.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <cstdio>
#include <exception>

#include "core/archive/old_archives.hpp"
#include "core/archive/plain_zip.hpp"
#include "core/archive/zip_layout.hpp"
#include "core/error.hpp"
#include "core/os/folder.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

constexpr std::string_view zip_start = "PK\3\4";
constexpr std::string_view zip_entry = "PK\1\2";
constexpr std::string_view zip_end = "PK\5\6";

bool looks_like_lha(std::string_view start) {
    return start.size() > 6 && (start.substr(2, 3) == "-lh" || start.substr(2, 3) == "-lz") && start[6] == '-';
}

class Libarchive {
public:
    explicit Libarchive(const Path& file) : file_(File::open(file)), handle_(archive_read_new(), archive_read_free) {
        archive_read_support_format_zip(handle_.get());
        archive_read_support_format_lha(handle_.get());
        archive_read_support_format_rar(handle_.get());
        archive_read_support_format_rar5(handle_.get());
        archive_read_support_format_7zip(handle_.get());
        archive_read_set_seek_callback(handle_.get(), seek);
        if (archive_read_open(handle_.get(), this, nullptr, read, nullptr) != ARCHIVE_OK) fail();
    }

    // Null at the end, or after a failure. A warning is about a name's character set, and harmless.
    archive_entry* next() {
        archive_entry* entry = nullptr;
        if (!failure_.empty()) return nullptr;
        const int result = archive_read_next_header(handle_.get(), &entry);
        rethrow_trouble();
        if (result == ARCHIVE_OK || result == ARCHIVE_WARN) return entry;
        if (result != ARCHIVE_EOF) fail();
        return nullptr;
    }

    // What is wrong with the member, if anything. Here a warning is a wrong checksum.
    std::optional<std::string> copy_member(Unpacking& into) {
        const void* block = nullptr;
        std::size_t size = 0;
        la_int64_t offset = 0;
        int result = ARCHIVE_OK;
        while ((result = archive_read_data_block(handle_.get(), &block, &size, &offset)) == ARCHIVE_OK)
            into.write({static_cast<const char*>(block), size});
        if (result == ARCHIVE_EOF) return std::nullopt;
        if (result == ARCHIVE_FATAL) fail();
        return cause();
    }

    [[nodiscard]] const std::string& failure() const { return failure_; }

private:
    // libarchive reports a read that failed as a cut-off archive, so the file is read here.
    static la_ssize_t read(archive* /*handle*/, void* context, const void** block) {
        Libarchive& self = *static_cast<Libarchive*>(context);
        try {
            const std::size_t count = self.file_.read_at(static_cast<std::uint64_t>(self.offset_), self.block_);
            self.offset_ += static_cast<la_int64_t>(count);
            *block = self.block_.data();
            return static_cast<la_ssize_t>(count);
        } catch (const TryLater&) {
            self.trouble_ = std::current_exception();
            return ARCHIVE_FATAL;
        }
    }
    static la_int64_t seek(archive* /*handle*/, void* context, la_int64_t offset, int whence) {
        Libarchive& self = *static_cast<Libarchive*>(context);
        const la_int64_t base = whence == SEEK_END ? self.size_ : whence == SEEK_CUR ? self.offset_ : 0;
        if (offset < -base || offset > self.size_ - base) return ARCHIVE_FATAL;
        return self.offset_ = base + offset;
    }
    void rethrow_trouble() const {
        if (trouble_) std::rethrow_exception(trouble_);
    }

    std::string cause() {
        rethrow_trouble();
        const char* text = archive_error_string(handle_.get());
        return one_line(trim(text != nullptr ? text : "damaged data"));
    }
    void fail() { failure_ = cause(); }

    File file_;
    la_int64_t size_ = static_cast<la_int64_t>(file_.size()), offset_ = 0;
    std::string block_ = std::string(std::size_t{256} << 10U, '\0');
    std::exception_ptr trouble_;
    std::unique_ptr<archive, int (*)(archive*)> handle_;
    std::string failure_;
};

// Null for a folder.
std::optional<ListedMember> list_entry(archive_entry* entry, Unpacking& into) {
    const char* path = archive_entry_pathname(entry);
    const std::string_view name = path != nullptr ? path : "unnamed";
    const auto size = static_cast<std::uint64_t>(std::max<la_int64_t>(archive_entry_size(entry), 0));
    std::string bare = into.announce(name, size);
    if (archive_entry_filetype(entry) == AE_IFDIR) return std::nullopt;
    if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry) != nullptr)
        throw BadInput(fmt::format("the member {} is a link or a device", name));
    return ListedMember{std::move(bare), size};
}

Contents unpack_with_unzip(const Path& file, const Limits& limits, const Path& scratch) {
    Unpacking into(limits, scratch);
    Libarchive reader(file);
    std::vector<ListedMember> members;
    while (archive_entry* entry = reader.next()) {
        if (auto member = list_entry(entry, into)) members.push_back(std::move(*member));
    }
    unpack_old_zip(file, members, into);
    return into.take();
}

// libarchive takes a ZIP or LHA archive that stops between two members for a whole one.
bool has_its_end(const Bytes& bytes, std::string_view start) {
    const std::string tail = bytes.read(bytes.size() - std::min(bytes.size(), zip_tail_size), zip_tail_size);
    if (looks_like_lha(start)) return tail.ends_with('\0') || tail.ends_with('\x1A');
    return !looks_like_zip(start) || ends_a_zip(tail);
}

Contents list_folder(const Path& folder, const Limits& limits) {
    Contents contents{{}, true};
    const std::vector<FileInfo> files = list_files(folder);
    if (files.size() > limits.members) throw_limit("the number of members", "members", limits.members);
    for (const FileInfo& file : files) contents.members.push_back({file.name(), Bytes(File::open(file.path))});
    return contents;
}

}  // namespace

const Member* Contents::find(std::string_view name) const {
    for (const Member& member : members) {
        if (iequals(member.name, name)) return &member;
    }
    return nullptr;
}

bool looks_like_zip(std::string_view start) {
    return start.starts_with(zip_start);
}

bool ends_a_zip(std::string_view tail) {
    if (tail.size() < sizeof(ZipEnd)) return false;
    const std::size_t at = tail.rfind(zip_end, tail.size() - sizeof(ZipEnd));
    if (at == std::string_view::npos) return false;
    // An end record with more of an archive behind it belongs to a stored archive within.
    const std::string_view rest = tail.substr(at + sizeof(ZipEnd));
    return rest.find(zip_start) == std::string_view::npos && rest.find(zip_entry) == std::string_view::npos;
}

bool looks_like_archive(std::string_view start) {
    return start.starts_with(zip_start) || start.starts_with(zip_end) || start.starts_with("Rar!\x1A") ||
           start.starts_with("7z\xBC\xAF") || looks_like_lha(start) || looks_like_arc(start) || looks_like_arj(start);
}

Contents unpack(const Path& file, std::string_view name, const Limits& limits, const Path& scratch,
                Problems& problems) {
    if (is_folder(file)) return list_folder(file, limits);
    Unpacking into(limits, scratch);
    const Bytes bytes(File::open(file));
    const std::string start = bytes.read(0, 64);
    if (!looks_like_archive(start)) {
        into.check_size(bytes.size());
        return {{{std::string(name), bytes}}, false};
    }
    if (looks_like_arc(start) || looks_like_arj(start)) {
        (looks_like_arc(start) ? unpack_arc : unpack_arj)(file, into, problems);
        return into.take();
    }
    if (auto contents = unpack_plain_zip(bytes, limits, scratch)) return std::move(*contents);
    const bool is_whole = has_its_end(bytes, start);
    Libarchive reader(file);
    while (archive_entry* entry = reader.next()) {
        auto member = list_entry(entry, into);
        if (!member) continue;
        const auto fault = reader.copy_member(into);
        if (!fault) {
            into.keep(std::move(member->name));
            continue;
        }
        if (is_whole && fault->starts_with("Unsupported ZIP compression method"))
            return unpack_with_unzip(file, limits, scratch);
        into.drop();
        problems.damage(fmt::format("the member {} cannot be read: {}", member->name, *fault));
    }
    if (!is_whole)
        problems.cut_off("the archive is cut off");
    else if (!reader.failure().empty())
        problems.cut_off("the archive is damaged or cut off: " + reader.failure());
    return into.take();
}

}  // namespace core
