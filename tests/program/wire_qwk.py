"""QWK and REP packets, laid out and parsed from the specification without any of the hub's code.

    rep("HUB", [Message("Ann", "All", "Hello", "Text\\n", conference=1)])       what a node uploads
    qwk("HUB", [...], net_status=[1, 2])                                        what a hub offers
    parse(data).messages                                                        either, read back
"""

import io
import re
import struct
import zipfile
from dataclasses import dataclass, field
from datetime import datetime

RECORD = 128
HEADER = struct.Struct("<c7s8s5s25s25s25s12s8s6sBH2sc")
ACTIVE, KILLED = 0xE1, 0xE2
LINE_END = b"\xe3"


@dataclass
class Message:
    """`text` has LF line ends; bytes are written as they are."""

    sender: str = "Ann Author"
    to: str = "All"
    subject: str = "Hello"
    text: object = "Some words.\n"
    conference: int = 1
    date: datetime = datetime(2026, 3, 14, 15, 9)
    status: str = " "  # "*" is private, "V" a poll or vote
    number: int = 0
    reference: int = 0
    tagged: bool = False
    active: int = ACTIVE
    utf8: bool = False
    headers: dict = field(default_factory=dict)  # its HEADERS.DAT section; parse() keeps the first of each key
    vote: str = ""  # its VOTING.DAT section name, such as "poll:<1@x>"; `headers` then goes there
    # Filled in by parse():
    kludges: dict = field(default_factory=dict)  # "@VIA", "@MSGID", "To", "Subject" and so on
    raw: bytes = b""  # the text records as they are
    offset: int = 0

    @property
    def private(self):
        return self.status in "*+"

    @property
    def id(self):
        return self.headers.get("Message-ID") or self.kludges.get("@MSGID")

    @property
    def parent(self):
        return self.headers.get("In-Reply-To") or self.kludges.get("@REPLY")

    @property
    def route(self):
        return self.kludges.get("@VIA") or self.headers.get("SenderNetAddr")


@dataclass
class Packet:
    first_record: bytes
    messages: list
    members: dict  # by upper-case name
    net_status: object  # a list of conferences, or None without blocks
    conferences: dict  # from CONTROL.DAT: number to name

    def index(self, name):
        """The record numbers in an NDX member."""
        data = self.members[name]
        return [from_mks(data[i : i + 4]) for i in range(0, len(data), 5)]


def pad(data, filler=b" "):
    return data.ljust(max(1, -(-len(data) // RECORD)) * RECORD, filler)


def from_mks(data):
    return int((int.from_bytes(data[:3], "little") | 0x800000) * 2.0 ** (data[3] - 152))


def records(message, is_reply=False, charset="cp437"):
    """One message's header and text records."""
    codec = "utf-8" if message.utf8 else charset
    text = message.text
    if isinstance(text, str):
        text = text.encode(codec) if message.utf8 else text.encode(codec).replace(b"\n", LINE_END)
    text = b"" if message.vote else pad(text)

    def left(value, size):
        return str(value).encode(codec)[:size].ljust(size)

    return HEADER.pack(
        b"V" if message.vote else message.status.encode(), left(message.conference if is_reply else message.number, 7),
        message.date.strftime("%m-%d-%y").encode(), message.date.strftime("%H:%M").encode(),
        left(message.to, 25), left(message.sender, 25), left(message.subject, 25), left("", 12),
        left(message.reference or "", 8), left(1 + len(text) // RECORD, 6), message.active, message.conference,
        b"  ", b"*" if message.tagged else b" ") + text


def net_status_blocks(conferences):
    blocks = [bytearray(RECORD) for _ in range(max(conferences) // RECORD + 1)]
    for conference in conferences:
        blocks[conference // RECORD][conference % RECORD] = 0xFF
    return b"".join(reversed(blocks))


def message_file(first_record, messages, is_reply=False, charset="cp437"):
    """The message file, and the HEADERS.DAT and VOTING.DAT that its messages call for."""
    data, side = bytearray(pad(first_record.encode())), {}
    for message in messages:
        keys = dict(message.headers)
        if message.utf8:
            keys = {"Utf8": "true", "Sender": message.sender, "To": message.to, "Subject": message.subject, **keys}
        if message.vote:
            keys = {"Sender": message.sender, "Conference": message.conference, **keys}
        if keys:
            section = f"[{len(data):x}]\r\n" + (f"[{message.vote}]\r\n" if message.vote else "")
            section += "".join(f"{key}: {value}\r\n" for key, value in keys.items()) + "\r\n"
            member = side.setdefault("VOTING.DAT" if message.vote else "HEADERS.DAT", bytearray())
            member += section.encode("utf-8" if message.utf8 else charset)
        data += records(message, is_reply, charset)
    return bytes(data), {name: bytes(content) for name, content in side.items()}


def archive(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as packet:
        for name, content in members.items():
            packet.writestr(name, content)
    return buffer.getvalue()


def rep(hub_id, messages, files=None, charset="cp437"):
    data, side = message_file(hub_id, messages, True, charset)
    return archive({f"{hub_id}.MSG": data, **side, **(files or {})})


def qwk(hub_id, messages, net_status=None, first_record="Produced by a test", files=None, charset="cp437"):
    data, side = message_file(first_record, messages, False, charset)
    conferences = sorted({message.conference for message in messages}) or [0]
    control = ["Test BBS", "Nowhere", "000-000-0000", "Sysop, Sysop", f"0,{hub_id}", "03-14-2026,15:09:00", "NODE", "",
               "0", len(messages), len(conferences) - 1]
    for conference in conferences:
        control += [conference, f"Conf {conference}"]
    control += ["HELLO", "NEWS", "GOODBYE"]
    return archive({"CONTROL.DAT": "".join(f"{line}\r\n" for line in control),
                    "MESSAGES.DAT": data + (net_status_blocks(net_status) if net_status else b""),
                    **side, **(files or {})})


def _sections(data):
    """Offset to (the section name that follows it, if any, and the keys)."""
    sections, current = {}, None
    for line in data.splitlines():
        if match := re.fullmatch(rb"\[([0-9a-f]+)\]", line):
            current = sections[int(match[1], 16)] = [b"", {}]
        elif line.startswith(b"["):
            current[0] = line[1:-1]
        elif match := re.fullmatch(rb"([^:=]+?) *[:=] *(.*)", line):
            current[1].setdefault(match[1].decode(), match[2])
    return sections


def _message(data, offset, is_reply, section, charset):
    status, number, date, time, to, sender, subject, _, reference, blocks, active, conference, _, tag = (
        HEADER.unpack_from(data, offset))
    raw = data[offset + RECORD : offset + int(blocks) * RECORD]
    assert len(raw) == (int(blocks) - 1) * RECORD, "the message is cut off"
    assert not is_reply or int(number) == conference, "the two conference fields differ"
    vote, keys = section
    utf8 = keys.get("Utf8") == b"true"
    codec = "utf-8" if utf8 else charset
    keys = {key: value.decode(codec) for key, value in keys.items()}
    text = raw.rstrip(b" \0")
    text = (text if utf8 else text.replace(LINE_END, b"\n")).decode(codec)
    kludges = {}
    while match := re.match(r"(@[A-Z]+|From|To|Subject): (.*)\n", text):
        kludges[match[1]], text = match[2], text[match.end() :]
    if text.startswith("\n") and kludges and not list(kludges)[-1].startswith("@"):
        text = text[1:]

    def full(key, kludge, short):
        return keys.get(key) or kludges.get(kludge) or short.decode(codec, "ignore").rstrip()

    return Message(
        sender=full("Sender", "From", sender), to=full("To", "To", to), subject=full("Subject", "Subject", subject),
        text=text, conference=conference, date=datetime.strptime((date + time).decode(), "%m-%d-%y%H:%M"),
        status=status.decode(), number=int(number), reference=int(reference.strip() or 0), tagged=tag == b"*",
        active=active, utf8=utf8, headers=keys, vote=vote.decode(), kludges=kludges, raw=raw, offset=offset)


def parse(packet, charset="cp437"):
    """Reads a QWK or REP from bytes or a path. Strict: it is meant to find faults in the writer."""
    with zipfile.ZipFile(io.BytesIO(packet) if isinstance(packet, bytes) else packet) as opened:
        members = {name.upper(): opened.read(name) for name in opened.namelist()}
    is_reply = "MESSAGES.DAT" not in members
    data = next(v for k, v in members.items() if k.endswith(".MSG")) if is_reply else members["MESSAGES.DAT"]
    assert data and len(data) % RECORD == 0, "the message file is not made of whole records"
    sections = {**_sections(members.get("HEADERS.DAT", b"")), **_sections(members.get("VOTING.DAT", b""))}
    messages, offset = [], RECORD
    while offset < len(data) and data[offset] not in (0x00, 0xFF):
        messages.append(_message(data, offset, is_reply, sections.pop(offset, (b"", {})), charset))
        offset += RECORD + len(messages[-1].raw)
    assert not sections, "a section names no message"
    blocks = [data[i : i + RECORD] for i in range(offset, len(data), RECORD)]
    granted = [number for number, flag in enumerate(b"".join(reversed(blocks))) if flag] if blocks else None
    conferences = {}
    if "CONTROL.DAT" in members:
        lines = members["CONTROL.DAT"].decode(charset).split("\r\n")
        conferences = {int(lines[11 + 2 * i]): lines[12 + 2 * i] for i in range(int(lines[10]) + 1)}
    return Packet(data[:RECORD], messages, members, granted, conferences)
