"""SOUP packets, laid out and parsed from the specification alone. Shares nothing with the program under test."""

import email
import email.policy
import io
import re
import struct
import zipfile
from dataclasses import dataclass, field
from pathlib import Path

DATE = "Sat, 15 Feb 1992 13:45:00 +0100"


def as_bytes(text):
    return text.encode() if isinstance(text, str) else text


def article(body="Hello.\n", subject="Hello", date=DATE, **headers):
    """An Internet message. A keyword is a header, `_` standing for `-`; a value of None leaves the header out."""
    fields = {"subject": subject, "date": date, **headers}
    lines = [name.strip("_").replace("_", "-").title().encode() + b": " + as_bytes(value) + b"\n"
             for name, value in fields.items() if value is not None]
    return b"".join(lines) + b"\n" + as_bytes(body)


def message_file(articles, kind):
    if kind in "bB":
        return b"".join(struct.pack(">I", len(each)) + each for each in articles)
    if kind == "m":
        return b"".join(b"From news Sat Feb 15 13:45:00 1992\n" + re.sub(rb"(?m)^From ", b">From ", each) + b"\n"
                        for each in articles)
    if kind == "M":
        return b"".join(b"\1\1\1\1\n" + each + b"\1\1\1\1\n" for each in articles)
    return b"".join(b"#! rnews %d\n" % len(each) + each for each in articles)


def archive(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as packet:
        for name, content in members.items():
            packet.writestr(zipfile.ZipInfo(name), as_bytes(content))
    return buffer.getvalue()


def reply_packet(news=(), mail=(), commands=None, files=None):
    """What a reader sends: articles to post, articles to mail, the text of COMMANDS, and other members by name."""
    members = {"REPLIES": ""}
    for prefix, kind, letter, articles in (("R001", "news", "B", news), ("R002", "mail", "b", mail)):
        if articles:
            members["REPLIES"] += f"{prefix}\t{kind}\t{letter}n\n"
            members[prefix + ".MSG"] = message_file(articles, letter)
    if commands is not None:
        members["COMMANDS"] = commands
    return archive({**members, **(files or {})})


def message_packet(news=None, mail=(), kind="u", files=None):
    """What a provider sends: `news` maps a newsgroup to its articles."""
    areas = [(name, kind + "nn", articles) for name, articles in (news or {}).items()]
    if mail:
        areas.append(("Email", "bn", mail))
    members = {"AREAS": "".join(f"{i:07}\t{name}\t{letters}\n" for i, (name, letters, _) in enumerate(areas))}
    for i, (_, letters, articles) in enumerate(areas):
        members[f"{i:07}.MSG"] = message_file(articles, letters[0])
    return archive({**members, **(files or {})})


def split_messages(data, kind):
    """Each message of a message file with the offset that an index should give for it. Strict."""
    found, at = [], 0
    if kind == "m":
        starts = [match.start() for match in re.finditer(rb"(?m)^From ", data)]
        assert not data or starts[0] == 0
        return [(start, data[start:end - 1]) for start, end in zip(starts, starts[1:] + [len(data)])]
    if kind == "M":
        return [(match.start(1), match[1]) for match in re.finditer(rb"(?s)\x01{4}\n(.*?)\x01{4}\n", data)]
    while at < len(data):
        if kind in "bB":
            size, start = struct.unpack_from(">I", data, at)[0], at + 4
        else:
            match = re.compile(rb"#! rnews (\d+)\n").match(data, at)
            assert match, f"no rnews line at {at}"
            size, start = int(match[1]), match.end()
        assert start + size <= len(data), f"the message at {start} runs past the end"
        found.append((start, data[start:start + size]))
        at = start + size
    return found


def parse(raw):
    return email.message_from_bytes(raw, policy=email.policy.default)


def defects(message):
    """All that Python finds wrong with a message, its parts and their headers."""
    found = []
    for part in message.walk():
        if not part.is_multipart():
            part.get_payload(decode=True)
        found += part.defects + [defect for value in part.values() for defect in value.defects]
    return found


def text(message):
    return message.get_body(("plain",)).get_content()


@dataclass
class Area:
    prefix: str
    name: str
    letters: str
    description: str = ""
    count: int | None = None
    raw: list = field(default_factory=list)  # (offset, bytes)
    index: list = field(default_factory=list)  # dicts

    @property
    def is_mail(self):
        return self.letters[2:3] == "m" or (self.letters[2:3] != "n" and self.letters[0] in "mMb")

    @property
    def messages(self):
        return [parse(raw) for _, raw in self.raw]


def parse_index(data, kind):
    if kind == "i":
        return [{"offset": offset, "bytes": size} for offset, size in struct.iter_unpack(">II", data)]
    names = ["offset", "subject", "author", "date", *(["id", "refs"] if kind == "c" else []), "bytes", "lines", "selector"]
    entries = [dict(zip(names, line.split("\t"))) for line in data.decode("ascii").splitlines()]
    return [{**entry, "offset": int(entry["offset"]), "bytes": int(entry["bytes"])} for entry in entries]


class Packet:
    """A message packet or a reply packet, from its bytes or its path."""

    def __init__(self, source):
        with zipfile.ZipFile(io.BytesIO(source if isinstance(source, bytes) else Path(source).read_bytes())) as packet:
            self.members = {name: packet.read(name) for name in packet.namelist()}
        self.areas = []
        for line in self.lines("AREAS") + self.lines("REPLIES"):
            fields = line.split("\t")
            area = Area(*fields[:4], count=int(fields[4]) if len(fields) > 4 else None)
            if area.letters[0] != "i":
                area.raw = split_messages(self.members[area.prefix + ".MSG"], area.letters[0])
            if area.letters[1] != "n":
                area.index = parse_index(self.members[area.prefix + ".IDX"], area.letters[1])
            self.areas.append(area)

    def lines(self, name):
        return self.members.get(name, b"").decode().splitlines()

    def area(self, name):
        return next(area for area in self.areas if area.name == name)

    @property
    def news(self):
        return [message for area in self.areas if not area.is_mail for message in area.messages]

    @property
    def mail(self):
        return [message for area in self.areas if area.is_mail for message in area.messages]

    @property
    def messages(self):
        return self.news + self.mail

    @property
    def subjects(self):
        return [str(message["Subject"]) for message in self.messages]

    @property
    def errors(self):
        return "\n".join(self.lines("ERRORS"))
