// The 128-byte record that opens each message in MESSAGES.DAT and BBSID.MSG.
#pragma once

#include "core/layout.hpp"
#include "core/os/time.hpp"

namespace qwk {

inline constexpr std::size_t record_size = 128;
inline constexpr std::size_t field_size = 25;  // of To, From and Subject
inline constexpr char pi = '\xE3';             // ends a line

inline constexpr char public_status = ' ';
inline constexpr char private_status = '*';
inline constexpr char unread_private_status = '+';  // as Synchronet has it
inline constexpr char vote_status = 'V';
inline constexpr char active_mark = '\xE1';
inline constexpr char killed_mark = '\xE2';
inline constexpr char tag_mark = '*';

struct Header {
    char status = public_status;
    core::Chars<7> number;  // in a REP, the conference
    core::Chars<8> date;    // mm-dd-yy
    core::Chars<5> time;    // hh:mm
    core::Chars<field_size> to;
    core::Chars<field_size> from;
    core::Chars<field_size> subject;
    core::Chars<12> password;
    core::Chars<8> reference;
    core::Chars<6> blocks;  // this record included
    char active = active_mark;
    core::Le16 conference;
    core::Le16 place_in_packet;
    char tag = ' ';

    // Whether it has the look of a header, whatever its block count says. Any one field may be wrong in a real one.
    [[nodiscard]] bool is_plausible() const;
    // Whether every field that can be checked is right. No text is like that by chance.
    [[nodiscard]] bool is_valid() const;
    [[nodiscard]] bool is_private() const;
    [[nodiscard]] bool is_comment_to_sysop() const { return status == '~' || status == '`'; }

    [[nodiscard]] std::optional<core::Clock> read_date() const;
    // False, leaving `clock` alone, if the time is impossible.
    bool read_time(core::Clock& clock) const;
    void set_clock(const core::Clock& clock);
};
static_assert(sizeof(Header) == record_size && core::WireRecord<Header>);

// The offset of the first of the records of `text` that is a valid header.
std::optional<std::size_t> find_header_record(std::string_view text);

// A decimal field, aligned either way.
std::optional<std::uint32_t> read_number(std::string_view field);

// Adds spaces up to a whole number of records, at least one.
void pad_to_records(std::string& text);

}  // namespace qwk
