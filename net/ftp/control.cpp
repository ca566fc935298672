#include "net/ftp/control.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "core/text/ascii.hpp"

namespace net {

void FtpControl::reply(int code, std::string_view text) {
    std::string lines;
    while (text.find('\n') != std::string_view::npos)
        lines += fmt::format("{}{}\r\n", lines.empty() ? fmt::format("{}-", code) : " ", core::take_until(text, '\n'));
    stream.write(fmt::format("{}{} {}\r\n", lines, code, text));
}

FtpControl::Event FtpControl::wait(Duration time, const Latch& interrupt) {
    const Deadline deadline = after(time);
    while (!next_ && !(next_ = lines_.take())) {
        if (has_hung_up_) return Event::hang_up;
        const auto left = std::chrono::ceil<Duration>(deadline - std::chrono::steady_clock::now());
        if (!stream.has_input_within(left, interrupt)) return Event::silence;
        std::array<char, FtpLines::longest> block{};
        const std::size_t count = stream.read(block);
        lines_.add({block.data(), count});
        has_hung_up_ = count == 0;
    }
    return Event::command;
}

FtpCommand FtpControl::take() {
    return std::exchange(next_, std::nullopt).value();
}

void FtpControl::start_tls(const Tls& tls) {
    lines_.clear();
    next_.reset();
    stream.start_tls(tls, Stream::Tickets::send);
}

}  // namespace net
