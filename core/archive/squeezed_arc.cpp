#include "core/archive/squeezed_arc.hpp"

#include <utility>
#include <vector>

#include "core/archive/old_layouts.hpp"

namespace core {
namespace {

// Calls `visit` with each member's header, and the member's bytes from that header on.
template <class Visit>
void for_each_arc_member(const Bytes& archive, const Visit& visit) {
    std::uint64_t at = 0;
    while (const auto header = read_record<ArcHeader>(archive.read(at, sizeof(ArcHeader)))) {
        if (header->method == ArcMethod::end) return;
        const std::uint64_t size =
            sizeof(ArcHeader) - (header->method == ArcMethod::old_stored ? sizeof(Le32) : 0) + header->packed_size;
        visit(*header, archive.slice(at, size));
        at += size;
    }
}

// Undoes ARC's run-length code, and writes exactly `size` bytes. After the mark comes how often the last byte stands
// in all; 0 means the mark itself.
class RunExpander {
public:
    RunExpander(Sink& out, std::uint64_t size) : out_(out), left_(size) {}

    void add(std::uint8_t byte) {
        constexpr std::uint8_t mark = 0x90;
        if (std::exchange(is_after_mark_, false))
            byte == 0 ? put(1, static_cast<char>(mark)) : put(byte - 1U, last_);
        else if (byte == mark)
            is_after_mark_ = true;
        else
            put(1, last_ = static_cast<char>(byte));
    }

    [[nodiscard]] bool is_full() const { return left_ == 0; }

    void finish() {
        while (!is_full()) put(step, '\0');
        out_.write(pending_);
    }

private:
    static constexpr std::size_t step = std::size_t{64} << 10U;

    void put(std::uint64_t count, char byte) {
        count = std::min(count, left_);
        left_ -= count;
        if (pending_.append(count, byte).size() >= step) out_.write(std::exchange(pending_, {}));
    }

    Sink& out_;
    std::uint64_t left_;
    std::string pending_;
    char last_ = 0;
    bool is_after_mark_ = false;
};

// The data is a Huffman tree, then codes with the lowest bit first. A branch is the number of a node, or a byte with
// all bits inverted.
void unsqueeze(Cursor data, RunExpander& out) {
    using Node = std::array<Le16, 2>;
    constexpr std::uint16_t first_leaf = 0xFF00;
    std::vector<Node> tree(read_record<Le16>(data.take(sizeof(Le16))).value_or(0));
    for (Node& node : tree) node = read_record<Node>(data.take(sizeof(Node))).value_or(Node{});
    for (std::uint16_t at = 0; !data.at_end() && !out.is_full();) {
        const auto bits = static_cast<std::uint8_t>(data.take(1)[0]);
        for (unsigned bit = 0; bit < 8; ++bit) {
            if (at >= tree.size()) return;
            at = tree[at].at(bits >> bit & 1U);
            if (at >= first_leaf) out.add(static_cast<std::uint8_t>(~std::exchange(at, 0)));
        }
    }
}

}  // namespace

bool has_squeezed_member(const Bytes& archive) {
    bool found = false;
    for_each_arc_member(archive,
                        [&](const ArcHeader& header, const Bytes&) { found |= header.method == ArcMethod::squeezed; });
    return found;
}

void copy_unsqueezed(const Bytes& archive, Sink& out) {
    for_each_arc_member(archive, [&](ArcHeader header, const Bytes& member) {
        if (header.method != ArcMethod::squeezed) return out.copy(member);
        header.method = ArcMethod::stored;
        header.packed_size = header.size;
        out.write(record_bytes(header));
        RunExpander expander(out, header.size);
        unsqueeze(Cursor(member.slice(sizeof(ArcHeader), member.size())), expander);
        expander.finish();
    });
    out.write(std::string_view("\x1A\0", 2));
}

}  // namespace core
