#include "core/archive/zip_writer.hpp"

#include <zlib.h>

#include <limits>
#include <utility>

#include "core/archive/deflater.hpp"
#include "core/archive/zip_layout.hpp"
#include "core/error.hpp"

namespace core {
namespace {

template <class Number>
Number zip_field(std::uint64_t value) {
    if (value >= std::numeric_limits<Number>::max()) throw Error("the packet is too large for a ZIP archive");
    return static_cast<Number>(value);
}

// The archive's file. Small pieces are gathered. Large ones are written by the workers, who also set the disk to work.
class ZipFile : boost::noncopyable {
public:
    ZipFile(File& file, Workers& workers) : file_(file), workers_(workers) {}
    ~ZipFile() {
        for (const auto& write : writes_) workers_.await(write);
    }

    [[nodiscard]] std::uint64_t size() const { return pending_at_ + pending_.size(); }

    void append(std::string_view bytes) {
        if (pending_.append(bytes).size() >= 2 * min_job) write_pending();
    }

    // The block is ready.
    void append(const Deflater::Ticket& block) {
        constexpr std::uint64_t sync_stretch = std::uint64_t{2} << 20U;
        if (block.get().bytes.size() < min_job) return append(block.get().bytes);
        write_pending();
        const std::uint64_t start = std::exchange(pending_at_, pending_at_ + block.get().bytes.size());
        writes_.push_back(workers_.start([&file = file_, held = block, start, end = pending_at_]() mutable {
            file.write_at(start, std::exchange(held, {}).get().bytes);
            if (start / sync_stretch != end / sync_stretch) file.start_syncing();
        }));
        while (!writes_.empty() && Workers::is_done(writes_.front())) end_write();
    }

    // Of a small piece that was appended whole.
    void replace(std::uint64_t offset, std::string_view bytes) {
        if (offset >= pending_at_)
            pending_.replace(offset - pending_at_, bytes.size(), bytes);
        else
            file_.write_at(offset, bytes);
    }

    void finish() {
        write_pending();
        while (!writes_.empty()) end_write();
        file_.start_syncing();
    }

private:
    static constexpr std::size_t min_job = std::size_t{16} << 10U;

    void write_pending() {
        file_.write_at(pending_at_, pending_);
        pending_at_ += pending_.size();
        pending_.clear();
    }

    void end_write() {
        workers_.await(writes_.front());
        writes_.front().get();
        writes_.pop_front();
    }

    File& file_;
    Workers& workers_;
    std::string pending_;
    std::uint64_t pending_at_ = 0;
    std::deque<std::shared_future<void>> writes_;
};

// It waits for the compressor only at the very end, so the file may be some members behind.
class ZipWriter final : public ArchiveWriter {
public:
    explicit ZipWriter(File& file) : file_(file, deflater_.workers) {
        const Clock clock = LocalTime::at(now()).clock;
        blank_.time = static_cast<std::uint16_t>(clock.hour << 11 | clock.minute << 5 | clock.second / 2);
        blank_.date = static_cast<std::uint16_t>(std::max(clock.year - 1980, 0) << 9 | clock.month << 5 | clock.day);
    }

    void begin(std::string_view name) override {
        start_block();
        unwritten_.push_back({std::string(name)});
    }

    void write(std::string_view bytes) override {
        while (!bytes.empty()) {
            const std::string_view part = bytes.substr(0, Deflater::block_size - block_.size());
            bytes.remove_prefix(part.size());
            block_.reserve(Deflater::block_size);
            if (block_.append(part).size() == Deflater::block_size) start_block();
        }
    }

    void mark_seam() override { start_block(); }

    void finish() override {
        start_block();
        for (; !unwritten_.empty(); unwritten_.pop_front()) {
            while (!unwritten_.front().blocks.empty()) write_block(unwritten_.front());
            close(unwritten_.front());
        }
        ZipEnd end;
        end.entries = end.entries_here = zip_field<std::uint16_t>(members_);
        end.directory_size = zip_field<std::uint32_t>(directory_.size());
        end.directory_offset = zip_field<std::uint32_t>(file_.size());
        file_.append(directory_.append(record_bytes(end)));
        file_.finish();
    }

private:
    struct Unwritten {
        std::string name;
        std::uint64_t size = 0;
        std::uint32_t crc = 0;
        std::deque<Deflater::Ticket> blocks;
        std::optional<std::uint64_t> offset;  // of its header, once that is in the file
    };

    void start_block() {
        if (block_.empty()) return;
        unwritten_.back().blocks.push_back(deflater_.start(std::exchange(block_, {})));
        write_what_is_ready();
    }

    void write_what_is_ready() {
        for (;; unwritten_.pop_front()) {
            Unwritten& member = unwritten_.front();
            while (!member.blocks.empty() && Workers::is_done(member.blocks.front())) write_block(member);
            if (!member.blocks.empty() || unwritten_.size() == 1) return;
            close(member);
        }
    }

    std::uint64_t offset_of(Unwritten& member) {
        if (member.offset) return *member.offset;
        const std::uint64_t offset = member.offset.emplace(file_.size());
        file_.append(std::string(record_bytes(ZipLocalHeader{})).append(member.name));
        return offset;
    }

    void write_block(Unwritten& member) {
        offset_of(member);
        const Deflater::Ticket& block = member.blocks.front();
        deflater_.workers.await(block);
        member.crc = static_cast<std::uint32_t>(crc32_combine(member.crc, block.get().crc, block.get().size));
        member.size += block.get().size;
        file_.append(block);
        member.blocks.pop_front();
    }

    void close(Unwritten& member) {
        const std::uint64_t offset = offset_of(member);
        file_.append(Deflater::stream_end);
        ZipDirectoryEntry entry;
        entry.facts = blank_;
        entry.facts.crc = member.crc;
        entry.facts.size = zip_field<std::uint32_t>(member.size);
        entry.facts.packed_size =
            zip_field<std::uint32_t>(file_.size() - offset - sizeof(ZipLocalHeader) - member.name.size());
        entry.facts.name_size = zip_field<std::uint16_t>(member.name.size());
        entry.offset = zip_field<std::uint32_t>(offset);
        ZipLocalHeader header;
        header.facts = entry.facts;
        file_.replace(offset, record_bytes(header));
        directory_.append(record_bytes(entry)).append(member.name);
        ++members_;
    }

    Deflater& deflater_ = Deflater::of_this_thread();
    ZipFile file_;
    ZipFacts blank_;
    std::string block_;
    std::deque<Unwritten> unwritten_;  // the last is the one being filled
    std::string directory_;
    std::uint64_t members_ = 0;
};

}  // namespace

std::unique_ptr<ArchiveWriter> open_zip(File& file) {
    return std::make_unique<ZipWriter>(file);
}

}  // namespace core
