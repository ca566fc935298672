"""Fills FOLDER/TARGET/ with inputs for each fuzz target, cut from the files that $QWKHUB writes.

    PYTHONPATH=tests/program python3 tests/trials/fuzz_seeds.py FOLDER
"""

import gzip
import hashlib
import io
import sys
import tempfile
import zipfile
from pathlib import Path

import letters
import wire_archives as old
import wire_fido
import wire_qwk
from fixture import Hub, fido_link, node

HUB, UP, DOWN = "21:1/100", "21:1/1", "21:1/2"
SOUP_TYPES = {"joe": "uc", "kim": "mi", "lee": "BC"}
# The hub writes nothing of these kinds.
WRITTEN_BY_OTHERS = [
    ("area_list", b"GENERAL  General chat\r\n; a comment\r\nRETRO \"Old computers\"\r\n"),
    ("area_list", b"My Hub ! Sam Keeper\r\n$mail\\general GENERAL 21:1/1 2 3/4 .5\r\nP RETRO 21:1/1\r\n"),
    ("ftp_command", b"USER ALPHA\r\nPASS s3cret\r\nPORT 127,0,0,1,4,1\r\nEPRT |2|::1|1025|\r\n\xff\xf4ABOR\r\n"
                    b"STOR /HUB.REP\r\n"),
]


def members_of(packet):
    with zipfile.ZipFile(io.BytesIO(packet)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def busy_hub(folder):
    """A hub that has sent posts, votes, netmail and robots' answers to every kind of link."""
    hub = Hub(folder, "HUB", hub={"addresses": [HUB]}, areas=[
        {"tag": "GENERAL", "conference": 1, "title": "General chat"},
        {"tag": "LEAF", "conference": 2, "groupmail": {"id": "LEAF", "uplink": "up"}}], links=[
        node("SOURCE"), node("SYNC"), node("CLASSIC", "classic"), node("MYSTIC", "mystic"),
        {"name": "VERT", "type": "qwk-hub", "dialect": "synchronet", "conferences": {7: "GENERAL"}},
        fido_link("up", UP), fido_link("down", DOWN, areafix_password="FIX"),
        *({"name": name, "type": "soup-reader", "user": name.title(), "areas": ["*"], "news_format": types}
          for name, types in SOUP_TYPES.items())])
    hub.post("Grüße, こんにちは", "From me\n@VIA: not a route\nSEEN-BY: 1/1\n\x1b[1;33mПривет\n")
    hub.post("For Joe", area=None, to="Joe")
    hub.upload("SOURCE", wire_qwk.rep("HUB", [
        letters.qwk("post", 1, headers={"Message-ID": "<1@source>", "WhenWritten": "20260314150900+0100  003c"}),
        letters.qwk("routed", 0, to="Sue@SYNC/FAR"), letters.qwk("for-sysop", 0, to="Sysop"),
        wire_qwk.Message(vote="poll:<2@source>", headers={"Subject": "Tea?", "PollAnswer0": "Yes", "PollAnswer1": "No"}),
        wire_qwk.Message(vote="vote:<3@source>", headers={"In-Reply-To": "<2@source>", "Votes": "0x1"})]))
    hub.write("fido/inbound/00000001.pkt", wire_fido.packet(DOWN, HUB, [
        letters.echomail("echo", "GENERAL", DOWN), letters.netmail("transit", DOWN, UP),
        wire_fido.netmail(DOWN, HUB, "%LIST\n%RESCAN GENERAL", to="AreaFix", subject="FIX")]))
    hub.toss()
    hub.run("poll")
    return hub


def seeds(hub):
    """Pairs of a target and an input."""
    yield from WRITTEN_BY_OTHERS
    members = {"ONE.PKT": b"Some words. " * 9, "TWO.PKT": b"More."}
    for archive in (old.arc(members, squeezed=True), old.lha(members), old.rar(members, closed=True), old.tar(members),
                    old.seven_zip("ONE.PKT", b"Words."), gzip.compress(b"Words."), b"Rar!\x1a\7\1\0\0\0\0\0\3\5\4\0"):
        yield "zip", archive
    for link in ("SYNC", "CLASSIC", "MYSTIC", "VERT"):
        packet = hub.download(link)
        yield "zip", packet
        for name, content in members_of(packet).items():
            if name == "HEADERS.DAT":
                yield "headers_dat", content.partition(b"\n")[2]
            elif name == "VOTING.DAT":
                yield "voting_dat", content.partition(b"[poll:")[2]
            elif not name.endswith(".NDX"):
                yield "qwk", content
    for message in wire_qwk.parse(hub.download("SOURCE")).messages:
        yield "console_text", message.raw
    for link in SOUP_TYPES:
        members = members_of(hub.download(link))
        for line in members["AREAS"].splitlines(keepends=True):
            prefix, _, rest = line.decode().partition("\t")
            yield "soup", b"\f".join([f"A\t{rest}".encode(), members[prefix + ".MSG"], members.get(prefix + ".IDX", b"")])
    for request in (hub / "fido/outbound").glob("*.req"):
        yield "group_request", request.read_bytes()
    for address in (UP, DOWN):
        for _, content in wire_fido.collect(hub / "fido/outbound", 21, address):
            for packet in members_of(content).values() if content.startswith(b"PK") else [content]:
                yield "fido_packet", packet
    for stored in (hub / "fido/netmail").glob("*.[mM][sS][gG]"):
        yield "stored_message", stored.read_bytes()


def main(corpus):
    with tempfile.TemporaryDirectory(prefix="qwkhub-seeds-") as folder:
        for target, content in seeds(busy_hub(folder)):
            (corpus / target).mkdir(parents=True, exist_ok=True)
            (corpus / target / hashlib.sha1(content).hexdigest()).write_bytes(content)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
