"""Files past the limits, tossed under caps on memory and processor time. Each must be held whole, with the limit named,
while the sound packet behind it is delivered."""

import io
import os
import resource
import shutil
import struct
import subprocess
import zipfile
import zlib
from dataclasses import dataclass, field
from typing import Callable

import letters
import wire_fido
import wire_qwk
import wire_soup
from fixture import Hub, fido_link, node
from harness import require, run_cases
from neighbours import Neighbours
from scenes import Scene
from stage import ENVIRONMENT

MIB = 1 << 20
MEMORY_CAP, PROCESSOR_SECONDS = 128 * MIB, 10
HUB, UP = "21:1/100", "21:1/1"
QWK, FIDO, SOUP = "spool/ALPHA/in/HUB.REP", "fido/inbound/00000063.mo0", "spool/joe/in/REPLY.ZIP"


def swollen_zip(name, start, filler, mebibytes, end=b"", declared=None, others=None):
    """A ZIP with a member of `start`, so much `filler`, and `end`, made by repeating one compressed block."""

    def deflated(data, flush):
        packer = zlib.compressobj(wbits=-15)
        return packer.compress(data) + packer.flush(flush)

    block = filler * MIB
    packed = (deflated(start, zlib.Z_FULL_FLUSH) + deflated(block, zlib.Z_FULL_FLUSH) * mebibytes +
              deflated(end, zlib.Z_FINISH))
    checksum = zlib.crc32(start)
    for _ in range(mebibytes):
        checksum = zlib.crc32(block, checksum)
    size = declared or len(start) + mebibytes * MIB + len(end)
    fields = struct.pack("<5H3I2H", 20, 0, 8, 0, 33, zlib.crc32(end, checksum), len(packed), size, len(name), 0)
    member = b"PK\3\4" + fields + name.encode() + packed
    entry = b"PK\1\2\x14\0" + fields + bytes(14) + name.encode()
    buffer = io.BytesIO(member + entry + b"PK\5\6" + struct.pack("<4H2IH", 0, 0, 1, 1, len(entry), len(member), 0))
    with zipfile.ZipFile(buffer, "a") as archive:
        for other, content in (others or {}).items():
            archive.writestr(other, content)
    return buffer.getvalue()


def many_members():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for number in range(100_000):
            archive.writestr(zipfile.ZipInfo(str(number)), b"")
    return buffer.getvalue()


def link_member():
    member = zipfile.ZipInfo("HUB.MSG")
    member.external_attr = 0o120777 << 16
    return wire_qwk.archive({member: "../../../hub.db"})


def message_file():
    return wire_qwk.message_file("HUB", [letters.qwk("refused", 1)], True)[0]


def endless_qwk_message():
    start = bytearray(message_file()[:256])
    start[244:250] = b"999425"
    return swollen_zip("HUB.MSG", bytes(start), b"x", 122)


def fido_packet(**fields):
    return wire_fido.bundle(wire_fido.packet(UP, HUB, [wire_fido.echomail("GENERAL", **fields)]))


def endless_fido_line():
    start = wire_fido.packet(UP, HUB, [wire_fido.echomail("GENERAL")])[:-3]
    return swollen_zip("00000001.pkt", start, b"x", 200, b"\0\0\0")


def endless_article():
    start = b"Newsgroups: general\nSubject: "
    return swollen_zip("R001.MSG", struct.pack(">I", len(start) + 200 * MIB) + start, b"x", 200,
                       others={"REPLIES": "R001\tnews\tBn\n"})


def arc_file():
    return struct.pack("<2B13sI3HI", 0x1A, 2, b"HUB.MSG", 4, 0, 0, 0, 4) + b"data\x1a\0"


@dataclass(frozen=True)
class Case:
    title: str
    path: str
    make: Callable
    named: str  # what the refusal must say
    limits: dict = field(default_factory=dict)
    helper: str | None = None  # a script to stand in for arc; empty for no arc at all

    def __str__(self):
        return self.title


def _cases():
    return [
        Case("a bomb of 3 GiB", QWK, lambda: swollen_zip("HUB.MSG", b"", b"\0", 3072), "limits.unpacked_bytes"),
        Case("a bomb that lies about its size", QWK, lambda: swollen_zip("HUB.MSG", b"", b"\0", 256, declared=128),
             "limits.unpacked_bytes", {"unpacked_bytes": "32M"}),
        Case("100,000 members", QWK, many_members, "limits.members"),
        Case("a member named ../x", QWK, lambda: wire_qwk.archive({"../x": message_file()}), "../x"),
        Case("a member that is a link", QWK, link_member, "is a link"),
        Case("an archive within a bundle", FIDO, lambda: wire_fido.bundle(fido_packet()), "archive within an archive"),
        Case("an endless QWK message", QWK, endless_qwk_message, "limits.message_bytes"),
        Case("an endless line in HEADERS.DAT", QWK, lambda: swollen_zip(
            "HEADERS.DAT", b"[80]\nSubject: ", b"x", 200, others={"HUB.MSG": message_file()}), "limits.message_bytes"),
        Case("an endless Fido line", FIDO, endless_fido_line, "limits.message_bytes"),
        Case("an endless header in an article", SOUP, endless_article, "limits.message_bytes"),
        Case("a huge SEEN-BY", FIDO, lambda: fido_packet(seen_by="1/1" + " 2" * 4_000_000), "limits.seen_by"),
        Case("500,000 kludges", FIDO, lambda: fido_packet(kludges=["X: y"] * 500_000), "limits.control_lines"),
        Case("500,000 headers in an article", SOUP, lambda: wire_soup.reply_packet(
            [b"X: y\n" * 500_000 + letters.article("refused", newsgroups="general")]), "limits.control_lines"),
        Case("a helper that hangs", QWK, arc_file, "limits.helper_seconds", {"helper_seconds": 1}, "exec /bin/sleep 600"),
        Case("a helper that is missing", QWK, arc_file, "install the package arc", helper=""),
    ]


def _cap():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))


def _check(options, title):
    case = next(case for case in _cases() if case.title == title)
    hub = Hub(options.folder / f"limits-{os.getpid()}", "HUB", areas=[{"tag": "GENERAL", "conference": 1}],
              hub={"addresses": [HUB]}, limits=case.limits,
              links=[node("ALPHA"), node("WATCH"), fido_link("up", UP),
                     {"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": ["*"]}])
    try:
        content = case.make()
        os.utime(hub.write(case.path, content), (1, 1))
        hub.upload("ALPHA", wire_qwk.rep("HUB", [letters.qwk("sound", 1)]), "SOUND.REP")
        environment = ENVIRONMENT if case.helper is None else {**ENVIRONMENT, "PATH": str(hub / "bin")}
        if case.helper:
            hub.write("bin/arc", f"#!/bin/sh\n{case.helper}\n").chmod(0o755)
        done = subprocess.run([options.program, "-c", hub.file, "toss"], capture_output=True, text=True,
                              errors="replace", env=environment, preexec_fn=_cap, timeout=300)
        require(done.returncode == 1 and case.named in done.stderr, f"exit {done.returncode}: {done.stderr[:400]}")
        require([path.read_bytes() for path in (hub / "bad").iterdir()] == [content], "it is not kept whole in bad/")
        require(not list(hub.folder.rglob("x")), "a member's name was used as a path")
        neighbours = Neighbours(hub, Scene())
        neighbours.collect()
        neighbours.require_exactly(dict.fromkeys(["WATCH", "up", "joe"], ["sound"]))
    finally:
        shutil.rmtree(hub.folder)
    return ["files refused by name"]


def run(options):
    return run_cases(options, _check, options.choose([case.title for case in _cases()]))
