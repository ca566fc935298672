"""Debian's CrashMail II as a neighbouring tosser, with every path inside one folder and *.MSG message bases."""

import shutil
import subprocess
import unittest
from pathlib import Path

import wire_fido as wire

needs_crashmail = unittest.skipUnless(shutil.which("crashmail"), "crashmail is not installed")


class CrashMail:
    def __init__(self, folder, own, links, areas=("GENERAL",)):
        """`links` maps each address to its packet password. Every link has every area; the first gets all netmail."""
        self.folder, self.address = Path(folder), wire.address(own)
        for name in ("inbound", "outbound", "temp", "NETMAIL", "BAD", *areas):
            (self.folder / name).mkdir(parents=True)
        here = self.folder
        lines = [
            'SYSOP "Cass Crash"', f'LOGFILE "{here}/log"', "LOGLEVEL 5", f'STATSFILE "{here}/stats"',
            f'DUPEFILE "{here}/dupes" 200', "DUPEMODE BAD", "LOOPMODE LOG+BAD", f"DEFAULTZONE {self.address.zone}",
            f'INBOUND "{here}/inbound"', f'OUTBOUND "{here}/outbound"', f'PACKETDIR "{here}/outbound"',
            f'TEMPDIR "{here}/temp"', f'CREATEPKTDIR "{here}/temp"',
            "FORCEINTL", "CHECKSEENBY", "CHECKPKTDEST", "IMPORTSEENBY", "WEEKDAYNAMING", "ADDTID",
            'PACKER "ZIP" "zip -q -j %a %f" "unzip -q -j %a" "PK"', 'AREAFIXNAME "AreaFix"', f"AKA {own}",
        ]
        for link, password in links.items():
            lines += [f'NODE {link} "ZIP" "{password}"', f'AREAFIXINFO "{password}" "" "" ""']
        lines += [f'ROUTE "*:*/*.*" "{next(iter(links))}" {own}',
                  f'NETMAIL "NETMAIL" {own} MSG "{here}/NETMAIL"', f'AREA "BAD" {own} MSG "{here}/BAD"']
        for area in areas:
            lines += [f'AREA "{area}" {own} MSG "{here}/{area}"', "EXPORT " + " ".join(links)]
        (here / "crashmail.prefs").write_text("\n".join(lines) + "\n")

    def _run(self, *command):
        done = subprocess.run(command, cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=120)
        if done.returncode != 0:
            raise AssertionError(f"{command}: exit {done.returncode}\n{done.stdout.decode('latin-1')}")

    def _tosser(self, *arguments):
        self._run("crashmail", "SETTINGS", self.folder / "crashmail.prefs", *arguments)

    def toss(self, files):
        """Tosses a list of (name, content). A bare ?ut is renamed, as a mailer would."""
        for number, (name, content) in enumerate(files):
            (self.folder / "inbound" / (f"{number:08x}.pkt" if name.endswith("ut") else name)).write_bytes(content)
        self._tosser("TOSS")

    def write(self, subject, text, area=None, to_address=None, to="All"):
        """Posts by crashwrite, so that every byte of the message is CrashMail's."""
        (self.folder / "text").write_text(text)
        (self.folder / "posted").mkdir(exist_ok=True)
        place = ["AREA", area, "ORIGIN", "Crash Site"] if area else ["TOADDR", to_address]
        self._run("crashwrite", "DIR", "posted", "FROMNAME", "Cass Crash", "FROMADDR", str(self.address), "TONAME", to,
                  "PKTTOADDR", str(self.address), "SUBJECT", subject, "TEXT", "text", *place)
        self._tosser("TOSSDIR", self.folder / "posted", "NOSECURITY")

    def files_for(self, node):
        return wire.collect(self.folder / "outbound", self.address.zone, node)

    def stored(self, area):
        paths = sorted((self.folder / area).glob("*.msg"), key=lambda path: int(path.stem))
        return [wire.parse_stored(path.read_bytes()) for path in paths]

    def troubles(self):
        """What it refused: messages in its bad area, and files left in its inbound."""
        return self.stored("BAD") + [path.name for path in (self.folder / "inbound").iterdir()]
