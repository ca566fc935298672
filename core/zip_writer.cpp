#include "core/zip_writer.hpp"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include <limits>

#include "core/error.hpp"
#include "core/layout.hpp"

namespace core {
namespace {

// What the local header and the directory both say of a member.
struct ZipFacts {
    Le16 least_version = 20;
    Le16 flags = 0;
    Le16 method = 8;
    Le16 time, date;
    Le32 crc, packed_size, size;
    Le16 name_size, extra_size;
};

struct ZipLocalHeader {
    Le32 mark = 0x04034B50;
    ZipFacts facts;
};

struct ZipDirectoryEntry {
    Le32 mark = 0x02014B50;
    Le16 made_by = 20;
    ZipFacts facts;
    Le16 comment_size, disk, internal_attributes;
    Le32 external_attributes, offset;
};

struct ZipEnd {
    Le32 mark = 0x06054B50;
    Le16 disk, directory_disk, entries_here, entries;
    Le32 directory_size, directory_offset;
    Le16 comment_size;
};

template <class Number>
Number zip_field(std::uint64_t value) {
    if (value >= std::numeric_limits<Number>::max()) throw Error("the packet is too large for a ZIP archive");
    return static_cast<Number>(value);
}

class ZipWriter final : public ArchiveWriter {
public:
    explicit ZipWriter(File& file)
        : file_(file), stream_(new isal_zstream), memory_(new std::uint8_t[level_bytes + 2 * block]) {
        const Clock clock = LocalTime::at(now()).clock;
        blank_.time = static_cast<std::uint16_t>(clock.hour << 11 | clock.minute << 5 | clock.second / 2);
        blank_.date = static_cast<std::uint16_t>(std::max(clock.year - 1980, 0) << 9 | clock.month << 5 | clock.day);
    }

    void begin(std::string_view name) override {
        end_member();
        name_ = name;
        header_at_ = written_ + out_.size();
        out_.append(record_bytes(ZipLocalHeader{})).append(name);
        data_at_ = written_ + out_.size();
        size_ = 0;
        crc_ = 0;
        isal_deflate_init(stream_.get());
        stream_->level = 3;
        stream_->level_buf = memory_.get();
        stream_->level_buf_size = level_bytes;
    }

    void write(std::string_view bytes) override {
        while (!bytes.empty()) {
            const std::size_t count = bytes.copy(reinterpret_cast<char*>(input()) + waiting_, block - waiting_);
            bytes.remove_prefix(count);
            if ((waiting_ += count) == block) deflate(false);
        }
    }

    void finish() override {
        end_member();
        ZipEnd end;
        end.entries = end.entries_here = zip_field<std::uint16_t>(members_);
        end.directory_size = zip_field<std::uint32_t>(directory_.size());
        end.directory_offset = zip_field<std::uint32_t>(written_ + out_.size());
        out_.append(directory_).append(record_bytes(end));
        flush();
    }

    [[nodiscard]] std::uint64_t size() const override { return written_ + out_.size() + waiting_ / 2; }

private:
    static constexpr std::uint32_t block = 128U << 10U;
    static constexpr std::uint32_t level_bytes = ISAL_DEF_LVL3_DEFAULT;

    std::uint8_t* input() { return memory_.get() + level_bytes; }
    std::uint8_t* output() { return input() + block; }

    void deflate(bool last) {
        crc_ = crc32_gzip_refl(crc_, input(), waiting_);
        size_ += waiting_;
        stream_->next_in = input();
        stream_->avail_in = static_cast<std::uint32_t>(waiting_);
        stream_->end_of_stream = last ? 1 : 0;
        do {
            stream_->next_out = output();
            stream_->avail_out = block;
            if (isal_deflate(stream_.get()) != COMP_OK) throw Error("the compressor failed");
            out_.append(reinterpret_cast<const char*>(output()), block - stream_->avail_out);
        } while (last ? stream_->internal_state.state != ZSTATE_END : stream_->avail_in > 0);
        waiting_ = 0;
        if (out_.size() >= block) flush();
    }

    void end_member() {
        if (name_.empty()) return;
        deflate(true);
        ZipDirectoryEntry entry;
        entry.facts = blank_;
        entry.facts.crc = crc_;
        entry.facts.size = zip_field<std::uint32_t>(size_);
        entry.facts.packed_size = zip_field<std::uint32_t>(written_ + out_.size() - data_at_);
        entry.facts.name_size = zip_field<std::uint16_t>(name_.size());
        entry.offset = zip_field<std::uint32_t>(header_at_);
        ZipLocalHeader header;
        header.facts = entry.facts;
        if (header_at_ >= written_)
            out_.replace(header_at_ - written_, sizeof header, record_bytes(header));
        else
            file_.write_at(header_at_, record_bytes(header));
        directory_.append(record_bytes(entry)).append(name_);
        ++members_;
        name_.clear();
    }

    void flush() {
        file_.write(out_);
        written_ += out_.size();
        out_.clear();
    }

    File& file_;
    std::unique_ptr<isal_zstream> stream_;
    std::unique_ptr<std::uint8_t[]> memory_;  // left unset, so that a small archive touches little of it
    ZipFacts blank_;
    std::string out_;
    std::uint64_t written_ = 0;
    std::string directory_;
    std::uint64_t members_ = 0;

    std::string name_;
    std::uint64_t header_at_ = 0;
    std::uint64_t data_at_ = 0;
    std::uint64_t size_ = 0;
    std::size_t waiting_ = 0;
    std::uint32_t crc_ = 0;
};

}  // namespace

std::unique_ptr<ArchiveWriter> open_zip(File& file) {
    return std::make_unique<ZipWriter>(file);
}

}  // namespace core
