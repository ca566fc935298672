// The FTP commands that concern a link's packets. A name is only ever compared, never used as a path.
// They send their own replies, or throw FtpRefusal or TryLater.
#pragma once

#include "net/ftp/data.hpp"
#include "net/site.hpp"

namespace net {

class FtpTransfers {
public:
    FtpTransfers(Site& site, FtpControl& control, Session link)
        : session(std::move(link)), data(control.stream, site.cut), site_(site), control_(control) {}

    void store(std::string_view path);
    void retrieve(std::string_view path);
    void remove(std::string_view path);
    void list(std::string_view pattern, bool with_details);
    core::FileInfo describe(std::string_view path);

    const Session session;
    FtpData data;
    std::shared_ptr<const Tls> protection;  // of the data connection
    bool is_ascii = false;                  // the client has asked for TYPE A

private:
    Stream open_data(std::string_view announcement);
    void need_outgoing_name(std::string_view path);
    void receive(Stream& stream, IncomingPacket& packet);
    bool was_given_up();
    bool has_arrived(Stream& stream, bool is_closed);
    [[noreturn]] void refuse(int code, const std::string& text);
    [[noreturn]] void refuse_ascii();

    Site& site_;
    FtpControl& control_;
    bool has_collected_ = false;
};

}  // namespace net
