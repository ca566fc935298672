"""Debian's binkd, on loopback only, as the mailer of a hub folder.

    a = Binkd(self, hub_a_folder, "21:1/100")
    b = Binkd(self, hub_b_folder, "21:1/200", srif=f"{QWKHUB} -c {hub_b_folder}/qwkhub.yaml srif")
    introduce(a, b, "secret")
    b.listen()
    a.call(b)       # one session: each sends what waits for the other

Every file that binkd uses is under FOLDER/binkd and FOLDER/fido; /etc/binkd is never read.
"""

import os
import shutil
import signal
import socket
import subprocess
import time
import unittest
from pathlib import Path

from wire_fido import address

PROGRAM = shutil.which("binkd") or shutil.which("binkd", path="/usr/sbin")
needs_binkd = unittest.skipUnless(PROGRAM, "binkd is not installed")
DOMAIN = "testnet"
PATIENCE = 120


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Binkd:
    def __init__(self, test, folder, own, srif=None):
        """`srif` is the command, without its last argument, that answers file requests."""
        self.folder = Path(folder)
        self.address = address(own)
        self.srif = srif
        self.port = _free_port()
        self.peers = {}
        self.server = None
        for name in ("binkd/partial", "fido/inbound", "fido/insecure", "fido/outbound"):
            (self.folder / name).mkdir(parents=True, exist_ok=True)
        test.addCleanup(self.stop)

    @property
    def log(self):
        return "".join(path.read_text(errors="replace") for path in sorted(self.folder.glob("binkd/*.log")))

    def _configure(self, role):
        lines = [
            f"domain {DOMAIN} {self.folder}/fido/outbound {self.address.zone}",
            f"address {self.address}@{DOMAIN}",
            'sysname "Test"', 'location "Loopback"', 'sysop "Sam Keeper"', "nodeinfo 115200,TCP,BINKP",
            f"inbound {self.folder}/fido/inbound",
            f"inbound-nonsecure {self.folder}/fido/insecure",
            f"temp-inbound {self.folder}/binkd/partial",
            f"log {self.folder}/binkd/{role}.log", "loglevel 4",
            f"listen 127.0.0.1:{self.port}",
            "rescan-delay 1", "call-delay 1", "try 1", "hold 1",
        ]
        # A peer has a host only for the call that is being made, so nothing else is ever dialled.
        for peer, password in self.peers.items():
            host = f"127.0.0.1:{peer.port}" if role == f"call-{peer.port}" else "-"
            lines.append(f"node {peer.address}@{DOMAIN} {host} {password or '-'}")
        if self.srif:
            lines.append(f'exec "{self.srif} *S" *.req')
        path = self.folder / "binkd" / f"{role}.cfg"
        path.write_text("\n".join(lines) + "\n")
        return path

    def _is_listening(self):
        return f"listen on 127.0.0.1:{self.port}" in self.log

    def listen(self):
        """Answers calls until the test ends. Introduce its peers first."""
        for _ in range(5):
            self.server = subprocess.Popen([PROGRAM, "-s", "-q", self._configure("server")], stdin=subprocess.DEVNULL,
                                           stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)
            self._wait_for(lambda: self._is_listening() or self.server.poll() is not None, "binkd to listen")
            if self.server.poll() is None:
                return
            self.port = _free_port()  # another test took it in the meantime
        raise AssertionError(f"binkd does not start:\n{self.log}")

    def call(self, peer, force=True):
        """One session, awaited on both sides. Without `force`, binkd calls only if the outbound asks for it."""
        before = peer.log.count("session closed")
        calls = self.log.count("outgoing session")
        poll = ["-P", f"{peer.address}@{DOMAIN}"] if force else []
        subprocess.run([PROGRAM, "-p", "-q", *poll, self._configure(f"call-{peer.port}")], stdin=subprocess.DEVNULL,
                       stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, timeout=PATIENCE, check=True)
        if self.log.count("outgoing session") == calls:
            raise AssertionError(f"binkd made no call:\n{self.log}")
        self._wait_for(lambda: peer.log.count("session closed") > before and not peer._flags(), "the session to end")

    def _flags(self):
        return [name for _, _, names in os.walk(self.folder / "fido") for name in names if name.endswith(".bsy")]

    def _wait_for(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            if time.monotonic() > deadline:
                raise AssertionError(f"waited in vain for {what}:\n{self.log}")
            time.sleep(0.02)

    def stop(self):
        if self.server and self.server.poll() is None:
            os.killpg(self.server.pid, signal.SIGKILL)
            self.server.wait()


def introduce(a, b, password):
    """With a password, their sessions are protected and files land in fido/inbound; with None, in fido/insecure."""
    a.peers[b] = b.peers[a] = password
