#include "core/zip_writer.hpp"

#include <isa-l/crc.h>

#include <limits>

#include "core/deflater.hpp"
#include "core/error.hpp"
#include "core/zip_layout.hpp"

namespace core {
namespace {

template <class Number>
Number zip_field(std::uint64_t value) {
    if (value >= std::numeric_limits<Number>::max()) throw Error("the packet is too large for a ZIP archive");
    return static_cast<Number>(value);
}

class ZipWriter final : public ArchiveWriter {
public:
    explicit ZipWriter(File& file) : file_(file) {
        waiting_.reserve(Deflater::block_size);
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
    }

    void write(std::string_view bytes) override {
        while (!bytes.empty()) {
            const std::string_view part = bytes.substr(0, Deflater::block_size - waiting_.size());
            bytes.remove_prefix(part.size());
            if (waiting_.append(part).size() == Deflater::block_size) deflate();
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

    [[nodiscard]] std::uint64_t size() const override { return written_ + out_.size() + waiting_.size() / 2; }

private:
    void deflate() {
        if (waiting_.empty()) return;
        crc_ = crc32_gzip_refl(crc_, reinterpret_cast<const unsigned char*>(waiting_.data()), waiting_.size());
        size_ += waiting_.size();
        out_.append(Deflater::of_this_thread().deflate(waiting_));
        waiting_.clear();
        if (out_.size() >= Deflater::block_size / 4) flush();
    }

    void end_member() {
        if (name_.empty()) return;
        deflate();
        out_.append(Deflater::stream_end);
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
    ZipFacts blank_;
    std::string out_;
    std::uint64_t written_ = 0;
    std::string directory_;
    std::uint64_t members_ = 0;

    std::string name_;
    std::uint64_t header_at_ = 0;
    std::uint64_t data_at_ = 0;
    std::uint64_t size_ = 0;
    std::string waiting_;
    std::uint32_t crc_ = 0;
};

}  // namespace

std::unique_ptr<ArchiveWriter> open_zip(File& file) {
    return std::make_unique<ZipWriter>(file);
}

}  // namespace core
