// One link's next packet, while it is being written.
#pragma once

#include <deque>
#include <typeindex>

#include "hub/store/store.hpp"

namespace toss {

// One message on its way to several links, which are given it in turn.
class Delivery {
public:
    hub::StoredMessage stored;
    const hub::Area* area = nullptr;  // null for netmail, whose to.address is its route from this hub
    bool is_rescan = false;
    bool is_packed = false;  // for the current link; only OutputFile::record sets it

    [[nodiscard]] const core::Message& message() const { return stored.message; }

    // Encodes once for all links that would get the same bytes: `make` is called for the first that asks for a `T`
    // with this `cache_key`, which must stand for every setting that `make` looks at.
    template <class T, class Make>
    const T& shared(std::string_view cache_key, const Make& make) {
        for (const Encoding& each : encodings_) {
            if (each.type == typeid(T) && each.cache_key == cache_key) return *static_cast<const T*>(each.value.get());
        }
        const auto value = std::make_shared<const T>(make());
        encodings_.push_back({typeid(T), std::string(cache_key), value});
        return *value;
    }
    void forget_shared() { encodings_.clear(); }

private:
    struct Encoding {
        std::type_index type;
        std::string cache_key;
        std::shared_ptr<const void> value;
    };
    std::vector<Encoding> encodings_;
};

// One outgoing file, under a temporary name beside its destination.
class OutputFile {
public:
    explicit OutputFile(hub::Staged planned);

    core::File& file() { return file_.value(); }
    // Records that the message is in this file, which is what takes it off the queue.
    void record(Delivery& delivery) {
        entries_.add({delivery.stored.key, delivery.is_rescan});
        delivery.is_packed = true;
    }
    // Syncs and closes the file. The export does it for any that is still open.
    void close();

    [[nodiscard]] const hub::Entries& entries() const { return entries_; }
    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }
    hub::Staged staged;

private:
    std::optional<core::File> file_;
    hub::Entries entries_;
    std::uint64_t bytes_ = 0;
};

// The files for one link that are committed together. The destructor deletes them unless `keep` was called.
class OutputBatch : boost::noncopyable {
public:
    explicit OutputBatch(const hub::Link& link) : link_(link) {}
    ~OutputBatch();

    // Starts a file, creating its folder if need be. The reference is valid as long as the batch. Files are published
    // in the order in which they were started, and `note` is passed on to Adapter::publish.
    OutputFile& start(const core::Path& destination, std::string note = {});

    std::deque<OutputFile>& files() { return files_; }
    void keep() { kept_ = true; }

    // How the temporary names of a link's files begin.
    static std::string prefix_for(hub::LinkKey link);

private:
    const hub::Link& link_;
    std::deque<OutputFile> files_;
    bool kept_ = false;
};

enum class Order : std::uint8_t {
    oldest_first,
    // Each area's mail stays in order. A reply then lies near what it quotes, and compresses better, and links that
    // share an area get runs of the same bytes. Not for a packet with a cap, which would starve the last areas.
    by_area,
};

// Writes one link's messages in that link's format. Until `commit` it may read the store, but not change it.
class Outbox : boost::noncopyable {
public:
    virtual ~Outbox() = default;

    [[nodiscard]] virtual Order order() const { return Order::oldest_first; }
    // A run of messages that other links may get too begins or ends here (core::ArchiveWriter::mark_seam).
    virtual void mark_seam() {}

    // Adds a message that the delivery rules allow. It stays queued unless OutputFile::record is called for it.
    // False: the packet is full (the link's max_messages and max_bytes), so the rest stay too. The first always fits.
    virtual bool add(Delivery& delivery) = 0;
    // Completes the output files. If none was started, nothing is sent.
    virtual void finish() = 0;
    // Called within the transaction that commits the files, so that the outbox can store its own state.
    virtual void commit() {}
};

// The lowest of a packet's limits, where 0 means none.
constexpr std::uint64_t lowest_cap(std::initializer_list<std::uint64_t> caps) {
    std::uint64_t lowest = UINT64_MAX;
    for (const std::uint64_t cap : caps) lowest = cap == 0 ? lowest : std::min(lowest, cap);
    return lowest;
}

}  // namespace toss
