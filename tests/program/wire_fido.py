"""Fido packets, bundles, stored messages and the Binkley outbound, laid out from the FTSC documents.

Shares nothing with the program. Text is given as str (encoded as CP437 unless `encoding` says otherwise) or bytes, and
always comes back as bytes. The parsers are strict: they raise on anything that a peer might refuse.
"""

import io
import itertools
import os
import re
import struct
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

PRIVATE, CRASH, RECEIVED, SENT, FILE_ATTACHED, IN_TRANSIT, ORPHAN, KILL, LOCAL, HOLD = (1 << bit for bit in range(10))
DATE = "15 Aug 25  18:46:46"
_serials = itertools.count(0x10000001)


class Address(NamedTuple):
    zone: int
    net: int
    node: int
    point: int = 0
    domain: str = ""

    def __str__(self):
        return f"{self.zone}:{self.net}/{self.node}" + (f".{self.point}" if self.point else "")

    @property
    def boss(self):
        return self._replace(point=0)

    @property
    def net_node(self):
        return f"{self.net}/{self.node}"


def address(text):
    if isinstance(text, Address):
        return text
    zone, net, node, point, domain = re.fullmatch(r"(\d+):(\d+)/(\d+)(?:\.(\d+))?(?:@(.+))?", text).groups()
    return Address(int(zone), int(net), int(node), int(point or 0), domain or "")


def _bytes(text, encoding="cp437"):
    return text if isinstance(text, bytes) else text.encode(encoding)


def _net_nodes(lines):
    entries = []
    for line in lines:
        net = None
        for word in line.decode().split():
            if "/" in word:
                net, word = word.split("/")
            entries.append(f"{int(net)}/{int(word)}")
    return entries


@dataclass
class Message:
    """`origin` and `destination` are the header's; a packet fills in its own for None."""

    sender: bytes
    to: bytes
    subject: bytes
    text: bytes
    date: bytes = DATE.encode() + b"\0"  # the whole field, NUL included
    attributes: int = 0
    origin: Address = None
    destination: Address = None

    @property
    def lines(self):
        return self.text.removesuffix(b"\r").split(b"\r")

    @property
    def area(self):
        return self.lines[0][5:].decode() if self.text.startswith(b"AREA:") else None

    @property
    def kludges(self):
        """Every ^A line but PATH, without the ^A."""
        return [line[1:] for line in self.lines if line.startswith(b"\x01") and not line.startswith(b"\x01PATH:")]

    def kludge(self, key):
        """The value of the first such kludge, as str, or None."""
        for line in self.kludges:
            if match := re.fullmatch(re.escape(key.encode()) + rb"(?:: ?| )(.*)", line):
                return match[1].decode("latin-1")
        return None

    @property
    def seen_by(self):
        return _net_nodes(line[8:] for line in self.lines if line.startswith(b"SEEN-BY:"))

    @property
    def path(self):
        return _net_nodes(line[6:] for line in self.lines if line.startswith(b"\x01PATH:"))

    @property
    def body(self):
        """The text without AREA, kludges and SEEN-BY, with CR line ends."""
        lines = self.lines[1:] if self.area else self.lines
        return b"".join(line + b"\r" for line in lines if not line.startswith((b"\x01", b"SEEN-BY:")))

    def packed(self, origin, destination):
        origin, destination = self.origin or origin, self.destination or destination
        head = struct.pack("<7H", 2, origin.node, destination.node, origin.net, destination.net, self.attributes, 0)
        return head + self.date + b"".join(text + b"\0" for text in (self.to, self.sender, self.subject, self.text))


def _message(lines, sender, to, subject, date, encoding, **fields):
    text = b"".join(_bytes(line, encoding) + b"\r" for line in lines)
    names = (_bytes(name, encoding) for name in (sender, to, subject))
    return Message(*names, text, date if isinstance(date, bytes) else date.encode() + b"\0", **fields)


def _opening(author, msgid, kludges, body, encoding):
    if msgid is True:
        msgid = f"{author} {next(_serials):08x}"
    lines = [f"\x01MSGID: {msgid}"] if msgid else []
    lines += [b"\x01" + _bytes(kludge, encoding) for kludge in kludges]
    return lines + (body.removesuffix(b"\r").split(b"\r") if isinstance(body, bytes) else body.splitlines())


def echomail(area, body="Hello.", *, author="21:1/1", sender="Ann Author", to="All", subject="A subject", date=DATE,
             msgid=True, kludges=(), seen_by=None, path=None, closing=True, attributes=0, encoding="cp437"):
    """As the node `author` exports it. `msgid` is True for a new one, a value, or None. A `date` in bytes is the raw
    field. With `area` None there is no AREA line. `seen_by` and `path` are the text of one line each."""
    author = address(author)
    lines = ([f"AREA:{area}"] if area else []) + _opening(author, msgid, kludges, body, encoding)
    if closing:
        lines += ["--- Test 1.0", f" * Origin: A test board ({author})"]
    seen_by, path = (author.net_node if entries is None else entries for entries in (seen_by, path))
    lines += ([f"SEEN-BY: {seen_by}"] if seen_by else []) + ([f"\x01PATH: {path}"] if path else [])
    return _message(lines, sender, to, subject, date, encoding, attributes=attributes)


def netmail(origin, destination, body="Hello.", *, sender="Ann Author", to="Sam Keeper", subject="A subject", date=DATE,
            msgid=True, kludges=(), via=(), group=None, attributes=PRIVATE, encoding="cp437"):
    """`via` lists the addresses that it has passed. `group` puts ^AAREA:ID on the first line."""
    origin, destination = address(origin), address(destination)
    lines = ([f"\x01AREA:{group}"] if group else []) + [f"\x01INTL {destination.boss} {origin.boss}"]
    lines += [f"\x01{key} {end.point}" for key, end in (("FMPT", origin), ("TOPT", destination)) if end.point]
    lines += _opening(origin, msgid, kludges, body, encoding)
    lines += [f"\x01Via {hop} @20250815.064649.UTC Test 1.0" for hop in via]
    return _message(lines, sender, to, subject, date, encoding, attributes=attributes, origin=origin,
                    destination=destination)


def packet(origin, destination, messages, *, password="", kind="2+", aux_net=False):
    """`kind` is "2", "2+" or "2.2". With `aux_net`, a point sends as FSC-0048 says: net 0xFFFF."""
    a, b = address(origin), address(destination)
    if kind == "2.2":
        head = struct.pack("<4H8x4H2B8s2H8s8s4x", a.node, b.node, a.point, b.point, 2, 2, a.net, b.net, 0xFE, 0,
                           password.encode(), a.zone, b.zone, a.domain.encode(), b.domain.encode())
    else:
        head = struct.pack("<12H2B8s2H", a.node, b.node, 2025, 7, 15, 18, 46, 49, 0, 2, 0xFFFF if aux_net else a.net,
                           b.net, 0xFE, 0, password.encode(), a.zone, b.zone)
        plus = struct.pack("<2H2B5H4x", a.net if aux_net else 0, 0x0100, 0, 0, 1, a.zone, b.zone, a.point, b.point)
        head += plus if kind == "2+" else bytes(20)
    return head + b"".join(message.packed(a, b) for message in messages) + b"\0\0"


@dataclass
class Packet:
    kind: str
    origin: Address
    destination: Address
    password: str
    messages: list = field(default_factory=list)


def parse_packet(data):
    words = struct.unpack_from("<29H", data)
    if words[9] != 2:
        raise ValueError("not a type 2 packet")
    kind, points, domains = "2", (0, 0), ("", "")
    if words[22] == 1 and words[20] == 0x0100:
        kind, points = "2+", words[25:27]
        if words[17:19] != words[23:25]:
            raise ValueError("the two zone pairs differ")
    elif words[8] == 2:
        kind, points = "2.2", words[2:4]
        domains = [data[at:at + 8].rstrip(b"\0").decode() for at in (38, 46)]
    nets = (words[19] if words[10] == 0xFFFF else words[10], words[11])
    ends = [Address(words[17 + i], nets[i], words[i], points[i], domains[i]) for i in (0, 1)]
    result = Packet(kind, *ends, data[26:34].rstrip(b"\0").decode())

    at = 58
    while data[at:at + 2] == b"\2\0":
        from_node, to_node, from_net, to_net, attributes, _ = struct.unpack_from("<6H", data, at + 2)
        date, at, strings = data[at + 14:at + 34], at + 34, []
        for limit in (36, 36, 72, len(data)):
            end = data.index(b"\0", at, at + limit)
            strings.append(data[at:end])
            at = end + 1
        if not re.fullmatch(rb"\d\d [A-Z][a-z][a-z] \d\d  \d\d:\d\d:\d\d\0", date):
            raise ValueError(f"bad date {date}")
        to, sender, subject, text = strings
        result.messages.append(Message(sender, to, subject, text, date, attributes,
                                       Address(ends[0].zone, from_net, from_node), Address(ends[1].zone, to_net, to_node)))
    if data[at:] != b"\0\0":
        raise ValueError(f"the packet does not close at offset {at}")
    return result


def bundle(*packets):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for content in packets:
            archive.writestr(f"{next(_serials):08x}.pkt", content)
    return data.getvalue()


def packets_in(data):
    """The packets of a ZIP bundle, or the one that `data` is."""
    if not data.startswith(b"PK\3\4"):
        return [parse_packet(data)]
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return [parse_packet(archive.read(member)) for member in archive.infolist()]


def messages_in(files):
    """Every message in a list of (name, content), as `collect` gives it."""
    return [message for _, data in files for one in packets_in(data) for message in one.messages]


_STORED = struct.Struct("<36s36s72s20s13H")


def stored(message, attributes=LOCAL):
    """A *.MSG file of netmail, with `attributes` besides its own."""
    a, b = message.origin, message.destination
    return _STORED.pack(message.sender, message.to, message.subject, message.date, 0, b.node, a.node, 0, a.net, b.net,
                        b.zone, a.zone, b.point, a.point, 0, message.attributes | attributes, 0) + message.text + b"\0"


def parse_stored(data):
    sender, to, subject, date, *words = _STORED.unpack_from(data)
    _, to_node, from_node, _, from_net, to_net, to_zone, from_zone, to_point, from_point, _, attributes, _ = words
    sender, to, subject, text = (text[:text.index(b"\0")] for text in (sender, to, subject, data[_STORED.size:]))
    return Message(sender, to, subject, text, date, attributes, Address(from_zone, from_net, from_node, from_point),
                   Address(to_zone, to_net, to_node, to_point))


def stem(outbound, home_zone, node):
    """The path of a node's outbound files, without an extension."""
    node = address(node)
    folder = Path(outbound if node.zone == home_zone else f"{outbound}.{node.zone:03x}")
    name = f"{node.net:04x}{node.node:04x}"
    return folder / f"{name}.pnt" / f"{node.point:08x}" if node.point else folder / name


def collect(outbound, home_zone, node):
    """Takes what waits for a node, as a mailer would: a list of (name, content). Nothing while its .bsy is held.

    A bare ?ut packet keeps that name. A .req is left where it is."""
    base = stem(outbound, home_zone, node)
    flag = base.with_suffix(".bsy")
    try:
        with open(flag, "x") as file:
            file.write(f"{os.getpid()}\n")
    except (FileExistsError, FileNotFoundError):
        return []
    files = []
    try:
        for bare, listed in zip((".iut", ".cut", ".dut", ".out", ".hut"), (".ilo", ".clo", ".dlo", ".flo", ".hlo")):
            bare, listed = base.with_suffix(bare), base.with_suffix(listed)
            if bare.exists():
                files.append((bare.name, bare.read_bytes()))
                bare.unlink()
            if listed.exists():
                for line in listed.read_text().splitlines():
                    path = Path(line.lstrip("^#"))
                    if line.startswith("~") or not path.is_file():
                        continue
                    files.append((path.name, path.read_bytes()))
                    if line.startswith("^"):
                        path.unlink()
                    elif line.startswith("#"):
                        path.write_bytes(b"")
                listed.unlink()
    finally:
        flag.unlink()
    return files
