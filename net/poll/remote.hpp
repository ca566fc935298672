// A link's host as `poll` calls it, by FTP or HTTP. libcurl stays behind this header.
#pragma once

#include <memory>

#include "core/error.hpp"
#include "core/sink.hpp"
#include "hub/config/config.hpp"

namespace net {

struct CallFailed : core::TryLater {
    enum class Kind : std::uint8_t {
        line,     // no answer, or it broke off
        busy,     // it said to try again
        barred,   // the login or the certificate: nothing else will work either
        refused,  // it will not do this one thing
    };
    CallFailed(Kind how, const std::string& text) : TryLater(text), kind(how) {}
    Kind kind;
};

// Must live for as long as any Remote, and be made before other threads are.
class CurlLibrary : boost::noncopyable {
public:
    CurlLibrary();
    ~CurlLibrary();
};

// Failures throw CallFailed. An FTP connection stays open from one step to the next; the host may take the next step,
// or the end of this object, as the sign that a download has arrived.
class Remote {
public:
    Remote(const hub::Config& config, const hub::Link& link);
    ~Remote();

    // Returns only if the host has accepted it.
    void upload(const core::File& packet, const std::string& name);
    // False if there is no mail. Throws what the sink throws, after hanging up.
    bool download(core::Sink& sink, const std::string& name);
    // Such a host keeps a packet until it is told that the download is safe.
    [[nodiscard]] bool needs_acknowledgement() const;
    void acknowledge(const std::string& name, std::uint64_t size);
    // The last step's HTTP status or FTP refusal, if any.
    [[nodiscard]] const std::string& last_answer() const;
    // Resets the connection, so that the host keeps what it has just sent.
    void hang_up();

private:
    struct Inner;
    std::unique_ptr<Inner> inner_;
};

}  // namespace net
