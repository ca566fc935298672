// Decodes a packet's next messages on another thread while the previous ones are being stored.
#pragma once

#include <future>
#include <vector>

#include "core/mail/message.hpp"

namespace toss {

// Gives `use` each item that `next` makes, in order and on this thread; then throws what `next` threw, if anything.
// `next` returns an optional of something with a `message`, and must touch nothing that `use` changes, except
// core::Problems. A small packet needs no thread.
template <class Next, class Use>
void read_ahead(const Next& next, const Use& use) {
    struct Batch {
        std::vector<typename std::invoke_result_t<Next>::value_type> items;
        bool is_last = true;
        std::exception_ptr failure;
    };
    const auto fill = [&next] {
        constexpr std::size_t max_items = 128, max_batch_bytes = std::size_t{1} << 20U;
        Batch batch;
        try {
            for (std::size_t bytes = 0; batch.items.size() < max_items && bytes < max_batch_bytes;) {
                auto item = next();
                if (!item) return batch;
                bytes += item->message.body.size();
                for (const core::ControlLine& line : item->message.controls) bytes += sizeof line + line.text.size();
                batch.items.push_back(std::move(*item));
            }
            batch.is_last = false;
        } catch (const std::exception&) {
            batch.failure = std::current_exception();
        }
        return batch;
    };
    for (Batch batch = fill();;) {
        std::future<Batch> coming;
        if (!batch.is_last) coming = std::async(std::launch::async | std::launch::deferred, fill);
        for (auto& item : batch.items) use(item);
        if (batch.failure) std::rethrow_exception(batch.failure);
        if (batch.is_last) return;
        batch = coming.get();
    }
}

}  // namespace toss
