// The FTP control connection: commands in, replies out.
#pragma once

#include "net/ftp/command.hpp"
#include "net/stream.hpp"

namespace net {

// A command that fails with this reply. The call goes on, unless the code is 421.
struct FtpRefusal : core::Error {
    FtpRefusal(int number, const std::string& text) : Error(text), code(number) {}
    int code;
};

class FtpControl {
public:
    explicit FtpControl(Stream line) : stream(std::move(line)) {}

    // Each line of the text is a line of the reply.
    void reply(int code, std::string_view text);

    enum class Event : std::uint8_t { command, hang_up, silence };
    // Silence also at the stream's limits, and once `interrupt` is set. A command stays until it is taken.
    Event wait(Duration time, const Latch& interrupt);
    [[nodiscard]] bool next_is(std::string_view verb) const { return next_ && next_->verb == verb; }
    FtpCommand take();

    // Drops what was sent ahead in the clear, which would pass for protected.
    void start_tls(const Tls& tls);

    Stream stream;

private:
    FtpLines lines_;
    std::optional<FtpCommand> next_;
    bool has_hung_up_ = false;
};

}  // namespace net
