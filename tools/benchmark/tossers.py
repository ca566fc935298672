"""qwkhub and its peers, each set up in a folder for the same job."""

import json
import os
import re
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import wire_fido

from .traffic import AREAS, HUB, UPLINK, tag


@dataclass
class Job:
    """`links` has the areas of each downlink."""

    links: list[set[int]]
    from_qwk: bool = False
    to_qwk: bool = False
    areas: int = AREAS


@dataclass
class Cost:
    seconds: float
    peak_mib: float


def address(link: int) -> str:
    return f"21:1/{101 + link}"


class Tosser:
    name = ""

    def __init__(self, folder: Path, job: Job) -> None:
        self.folder, self.job = folder, job
        for part in ("fido/inbound", "fido/outbound", "fido/insecure", "temp", "temp-out", "bad", "dupes", "log"):
            (folder / part).mkdir(parents=True, exist_ok=True)
        self.command = self.configure()

    def configure(self) -> list[str]:
        raise NotImplementedError

    def receive(self, packet: bytes) -> None:
        (self.folder / ("spool/FEED/in/BENCH.REP" if self.job.from_qwk else "fido/inbound/0000ff9d.mo0")).write_bytes(packet)

    def toss(self) -> Cost:
        # So that no run pays for writing back what the one before left in memory.
        subprocess.run(["sync", "-f", self.folder], check=True)
        memory = self.folder / "peak"
        start = time.perf_counter()
        subprocess.run(["/usr/bin/time", "-f", "%M", "-o", memory, *self.command], check=True, cwd=self.folder,
                       stdout=subprocess.DEVNULL)
        return Cost(time.perf_counter() - start, int(memory.read_text()) / 1024)

    def collect(self, link: int) -> list[bytes]:
        """Takes the link's archives away, each of which must pass "unzip -t" if it is the first link's."""
        if self.job.to_qwk:
            files = list((self.folder / f"spool/N{link}/out").iterdir())
        else:
            node = wire_fido.address(address(link))
            lists = list((self.folder / "fido/outbound").glob(f"{node.net:04x}{node.node:04x}.?lo"))
            files = [Path(re.sub("^[#^]", "", line)) for path in lists for line in path.read_text().splitlines()]
            for path in lists:
                path.unlink()
        archives = [path.read_bytes() for path in files]
        for path in files:
            if link == 0:
                subprocess.run(["unzip", "-tqq", path], check=True)
            path.unlink()
        return archives

    def feeds(self, area: int) -> str:
        return " ".join([UPLINK] + [address(link) for link, areas in enumerate(self.job.links) if area in areas])


class Qwkhub(Tosser):
    name = "qwkhub"
    program = os.environ.get("QWKHUB", str(Path(__file__).resolve().parents[2] / "build" / "qwkhub"))

    def configure(self) -> list[str]:
        def link(name: str, areas: set[int], qwk: bool, fido_address: str) -> dict[str, object]:
            tags = ["*"] if len(areas) == self.job.areas else [tag(area) for area in sorted(areas)]
            kind: dict[str, object] = {"type": "fido", "address": fido_address}
            if qwk:
                kind = {"type": "qwk-node", "dialect": "synchronet"}
            return {"name": name, "areas": tags, **kind}

        links = [link("FEED", set(range(self.job.areas)), self.job.from_qwk, UPLINK)]
        links += [link(f"N{n}", areas, self.job.to_qwk, address(n)) for n, areas in enumerate(self.job.links)]
        areas = [{"tag": tag(area), "conference": area + 1} for area in range(self.job.areas)]
        hub = {"id": "BENCH", "addresses": [HUB]}
        (self.folder / "qwkhub.yaml").write_text(json.dumps({"hub": hub, "areas": areas, "links": links}, indent=1))
        command = [self.program, "-c", "qwkhub.yaml", "toss"]
        # The first run makes the store and the folders, as "qwkhub init" would.
        subprocess.run(command, check=True, cwd=self.folder, stdout=subprocess.DEVNULL)
        return command

    def stored_messages(self) -> int:
        with closing(sqlite3.connect(self.folder / "hub.db")) as store:
            return int(store.execute("SELECT count(*) FROM messages").fetchone()[0])


# The peers' areas are pass-through: they keep no message base, where qwkhub stores every message.
class Crashmail(Tosser):
    name = "crashmail"

    def configure(self) -> list[str]:
        at = self.folder
        lines = ['SYSOP "Bench"', f'LOGFILE "{at}/log/log"', "LOGLEVEL 3", f'DUPEFILE "{at}/dupes/file" 40000', "DUPEMODE KILL",
                 "MAXPKTSIZE 0", "MAXBUNDLESIZE 0", "DEFAULTZONE 21", f'INBOUND "{at}/fido/inbound"',
                 f'OUTBOUND "{at}/fido/outbound"', f'TEMPDIR "{at}/temp"', f'CREATEPKTDIR "{at}/temp-out"',
                 f'PACKETDIR "{at}/fido/outbound"', f'STATSFILE "{at}/log/stats"', "CHECKSEENBY", "WEEKDAYNAMING",
                 'PACKER "ZIP" "zip -qj %a %f" "unzip -qj %a" "PK"', f"AKA {HUB}"]
        lines += [f'NODE {node} "ZIP" ""' for node in [UPLINK, *map(address, range(len(self.job.links)))]]
        lines += [f'NETMAIL "NETMAIL" {HUB} MSG "{at}/dupes"', f'AREA "BAD" {HUB} MSG "{at}/bad"']
        for area in range(self.job.areas):
            lines += [f'AREA "{tag(area)}" {HUB}'] + [f"EXPORT {node}" for node in self.feeds(area).split()]
        (at / "prefs").write_text("\n".join(lines) + "\n")
        return ["crashmail", "TOSS", "SETTINGS", "prefs"]

    @classmethod
    def takes_in(cls, folder: Path, bundles: list[bytes]) -> list[bytes]:
        """As the first downlink, tosses the bundles on to a link of its own. Returns what that link gets."""
        node = cls(folder, Job([set(), set(range(AREAS))]))
        prefs = (folder / "prefs").read_text().replace(f"NODE {address(0)} ", "NODE 21:1/2 ")
        (folder / "prefs").write_text(prefs.replace(HUB, address(0)).replace(UPLINK + " ", HUB + " ").replace(UPLINK + "\n", HUB + "\n")
                                      .replace("CHECKSEENBY\n", ""))
        for number, bundle in enumerate(bundles):
            (folder / f"fido/inbound/{number:08x}.mo0").write_bytes(bundle)
        node.toss()
        return node.collect(1)


class Hpt(Tosser):
    name = "hpt"

    def configure(self) -> list[str]:
        at = self.folder
        lines = ["Name Bench", "Sysop Bench", f"Address {HUB}", f"Inbound {at}/fido/insecure", f"ProtInbound {at}/fido/inbound",
                 f"TempInbound {at}/temp", f"TempOutbound {at}/temp-out", f"Outbound {at}/fido/outbound", f"LogFileDir {at}/log",
                 f"DupeHistoryDir {at}/dupes", f"MsgBaseDir {at}/bad", "LogEchoToScreen off", "Pack zip zip -qj $a $f",
                 'Unpack "unzip -qjo $a -d $p" 0 504b0304']
        for number, node in enumerate([UPLINK, *map(address, range(len(self.job.links)))]):
            lines += [f"Link N{number}", f"Aka {node}", f"OurAka {HUB}", "Packer zip"]
        lines += [f"{kind}Area {kind.upper()} {at}/bad/{kind} -b squish" for kind in ("Netmail", "Bad", "Dupe")]
        lines += [f"EchoArea {tag(area)} passthrough -a {HUB} -dupecheck del -dupehistory 30 {self.feeds(area)}"
                  for area in range(self.job.areas)]
        (at / "config").write_text("\n".join(lines) + "\n")
        return ["hpt", "-c", "config", "toss"]


def peers() -> list[type[Tosser]]:
    return [peer for peer in (Crashmail, Hpt) if shutil.which(peer.name)]
