#include "core/archive/libarchive.hpp"

#include <archive.h>
#include <archive_entry.h>

#include "core/error.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

// libarchive gives names in the character set of the thread's locale, and drops any that it cannot spell there.
locale_t utf8_locale() {
    static const locale_t locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return locale;
}

void enable_format(archive* handle, ArchiveKind kind) {
    if (is_compressed_file(kind)) archive_read_support_format_raw(handle);
    switch (kind) {
        case ArchiveKind::lha:
            archive_read_support_format_lha(handle);
            break;
        case ArchiveKind::rar:
            archive_read_support_format_rar(handle);
            break;
        case ArchiveKind::rar5:
            archive_read_support_format_rar5(handle);
            break;
        case ArchiveKind::seven_zip:
            archive_read_support_format_7zip(handle);
            break;
        case ArchiveKind::tar:
            archive_read_support_format_tar(handle);
            break;
        case ArchiveKind::compress:
            archive_read_support_filter_compress(handle);
            break;
        case ArchiveKind::bzip2:
            archive_read_support_filter_bzip2(handle);
            break;
        case ArchiveKind::xz:
            archive_read_support_filter_xz(handle);
            break;
        default:
            archive_read_support_format_zip(handle);
    }
}

}  // namespace

Libarchive::Libarchive(ArchiveKind kind, Bytes bytes)
    : cursor_(std::move(bytes)),
      handle_(archive_read_new(), archive_read_free),
      outer_locale_(uselocale(utf8_locale())) {
    // libarchive reports a read that failed as a cut-off archive, so the file is read here.
    const auto read = [](archive* /*handle*/, void* context, const void** block) -> la_ssize_t {
        Libarchive& self = *static_cast<Libarchive*>(context);
        try {
            const std::string_view piece = self.cursor_.take(std::size_t{256} << 10U);
            *block = piece.data();
            return std::ssize(piece);
        } catch (const TryLater&) {
            self.trouble_ = std::current_exception();
            return ARCHIVE_FATAL;
        }
    };
    const auto seek = [](archive* /*handle*/, void* context, la_int64_t offset, int whence) -> la_int64_t {
        Cursor& cursor = static_cast<Libarchive*>(context)->cursor_;
        const auto here = static_cast<la_int64_t>(cursor.offset());
        const la_int64_t size = here + static_cast<la_int64_t>(cursor.remaining());
        const la_int64_t base = whence == SEEK_END ? size : whence == SEEK_CUR ? here : 0;
        if (offset < -base || offset > size - base) return ARCHIVE_FATAL;
        cursor.seek(static_cast<std::uint64_t>(base + offset));
        return base + offset;
    };
    enable_format(handle_.get(), kind);
    archive_read_set_seek_callback(handle_.get(), seek);
    is_open_ = archive_read_open(handle_.get(), this, nullptr, read, nullptr) == ARCHIVE_OK;
}

Libarchive::~Libarchive() {
    uselocale(outer_locale_);
}

std::optional<ListedMember> Libarchive::next() {
    if (!failure_.empty()) return std::nullopt;
    archive_entry* entry = nullptr;
    const int result = is_open_ ? archive_read_next_header(handle_.get(), &entry) : ARCHIVE_FATAL;
    if (trouble_) std::rethrow_exception(trouble_);
    // A warning is about a name's character set, and harmless.
    if (result != ARCHIVE_OK && result != ARCHIVE_WARN) {
        if (result != ARCHIVE_EOF) failure_ = cause();
        return std::nullopt;
    }
    const char* path = archive_entry_pathname(entry);
    const bool is_file = archive_entry_filetype(entry) == AE_IFREG && archive_entry_hardlink(entry) == nullptr;
    using Type = ListedMember::Type;
    return ListedMember{.path = path != nullptr ? path : "unnamed",
                        .size = static_cast<std::uint64_t>(std::max<la_int64_t>(archive_entry_size(entry), 0)),
                        .type = is_file                                     ? Type::file
                                : archive_entry_filetype(entry) == AE_IFDIR ? Type::folder
                                                                            : Type::other};
}

std::optional<std::string> Libarchive::copy_member(const ByteReceiver& receive) {
    const void* block = nullptr;
    std::size_t size = 0;
    la_int64_t offset = 0;
    int result = ARCHIVE_OK;
    // Here a warning is a wrong checksum.
    while ((result = archive_read_data_block(handle_.get(), &block, &size, &offset)) == ARCHIVE_OK)
        receive({static_cast<const char*>(block), size});
    if (result == ARCHIVE_EOF) return std::nullopt;
    if (result == ARCHIVE_FATAL) failure_ = cause();
    return cause();
}

std::string Libarchive::cause() {
    if (trouble_) std::rethrow_exception(trouble_);
    const char* text = archive_error_string(handle_.get());
    return one_line(trim(text != nullptr && *text != '\0' ? text : "damaged data"));
}

}  // namespace core
