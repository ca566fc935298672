// What the QWK targets share: reading a packet to its end and spelling each message in every dialect.
#pragma once

#include "core/error.hpp"
#include "qwk/message/prepared_message.hpp"
#include "qwk/packet/door_commands.hpp"
#include "qwk/packet/packet_reader.hpp"

namespace fuzz {

inline void read_and_prepare(const core::Contents& contents) {
    try {
        core::Problems problems;
        qwk::PacketReader reader(contents, {}, {}, problems);
        static_cast<void>(reader.read_net_status());
        static_cast<void>(reader.extra_files());
        while (const auto entry = reader.next()) {
            qwk::read_door_commands(entry->message, entry->conference, {});
            for (const auto& dialect : {qwk::Dialect::classic(), qwk::Dialect::synchronet(), qwk::Dialect::reader()}) {
                if (entry->is_netmail)
                    qwk::prepare_netmail(entry->message, dialect.style, core::QwkId("NEXT"));
                else
                    qwk::prepare(entry->message, dialect.style);
            }
        }
        if (const core::Member* commands = contents.find("TODOOR.EXT")) qwk::read_todoor_ext(commands->bytes, {});
    } catch (const core::BadInput&) {
    }
}

// Messages at offsets 80, 180 and 280 in conferences 0 to 2, the first of them routed netmail; or three V records.
inline core::Bytes three_messages(char status) {
    std::string file(qwk::record_size, ' ');
    for (std::uint16_t conference = 0; conference < 3; ++conference) {
        qwk::Header header{.status = status, .conference = conference};
        header.set_clock({});
        header.to.set("NETMAIL", ' ');
        header.blocks.set("2", ' ');
        file.append(core::record_bytes(header)).append("Bo@FAR\xE3Words.\xE3");
        qwk::pad_to_records(file);
    }
    return core::Bytes(file);
}

}  // namespace fuzz
