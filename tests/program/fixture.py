"""The one fixture of the program tests: hubs in a scratch folder, driven through the real qwkhub."""

import contextlib
import fcntl
import json
import os
import shutil
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("QWKHUB", str(ROOT / "build" / "qwkhub"))
SAMPLES = ROOT.parent / "shared" / "samples"

needs_samples = unittest.skipUnless(SAMPLES.is_dir(), "the samples are absent")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, what, seconds=90):
    """Returns the first true value that `condition` gives."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.05)
    return value


def run(*arguments, status=0, input=b"", cwd=None, env=None):
    """Runs qwkhub and checks its exit status, unless that is None. The result has `out` and `err` as text."""
    result = subprocess.run(
        [PROGRAM, *map(str, arguments)],
        input=input.encode() if isinstance(input, str) else input,
        capture_output=True,
        cwd=cwd,
        # A sanitizer's own exit status must not pass for "something was held".
        env={"ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99", **os.environ, **(env or {})},
        timeout=300,
    )
    result.out, result.err = result.stdout.decode(), result.stderr.decode()
    if status is not None and result.returncode != status:
        command = " ".join(map(str, arguments))
        raise AssertionError(f"qwkhub {command}: exit {result.returncode}, not {status}\n{result.out}{result.err}")
    return result


def inspect(path, status=0):
    return json.loads(run("inspect", "--json", path, status=status).out)


def files_in(folder):
    return sorted(path for path in Path(folder).glob("*") if path.is_file())


class Hub:
    """A hub whose configuration is the dictionary `config`; change it, then call `save`."""

    def __init__(self, folder, id, areas=("GENERAL",), links=(), hub=None, **sections):
        self.folder, self.id, self.env = Path(folder), id, {"TZ": "UTC"}
        self.config = {
            "hub": {"id": id, "name": f"{id.title()} Hub", "sysop": "Sam Keeper", "settle_seconds": 0, **(hub or {})},
            "areas": [{"tag": area} if isinstance(area, str) else area for area in areas],
            "links": list(links),
            **sections,
        }
        self.file = self.folder / "qwkhub.yaml"
        self.save()

    def __truediv__(self, name):
        return self.folder / name

    def save(self):
        self.write("qwkhub.yaml", json.dumps(self.config, indent=1, ensure_ascii=False)).chmod(0o600)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run(self, *arguments, **options):
        return run("-c", self.file, *arguments, env=self.env, **options)

    def json(self, *arguments, **options):
        return json.loads(self.run(*arguments, "--json", **options).out)

    def toss(self, status=0):
        return self.run("toss", status=status)

    def post(self, subject, text="Some words.\n", area="GENERAL", author="Sam Keeper", to=None, more=()):
        """With `area=None` it is netmail to `to`."""
        place = (["--area", area] if area else []) + (["--to", to] if to else [])
        return self.run("post", "--from", author, "--subject", subject, *place, *more, input=text)

    def upload(self, link, content, name=None):
        return self.write(f"spool/{link}/in/{name or self.id + '.REP'}", content)

    def waiting(self, link):
        return files_in(self.folder / "spool" / link / "out")

    def download(self, link):
        """The bytes of the link's packet, which is deleted as a transport would; None if there is none."""
        packets = self.waiting(link)
        if not packets:
            return None
        (packet,) = packets
        content = packet.read_bytes()
        packet.unlink()
        return content

    def carry(self, link, other, other_link):
        """Moves what waits for `link` into the spool that hub `other` has for `other_link`. True if anything did."""
        packets = self.waiting(link)
        for packet in packets:
            other.upload(other_link, packet.read_bytes(), f"{time.monotonic_ns()}-{packet.name}")
            packet.unlink()
        return bool(packets)

    @contextlib.contextmanager
    def hold_lock(self):
        """As a long toss does."""
        with open(self.folder / "hub.db.lock", "a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    def held(self):
        return self.json("bad", "list")

    def log(self):
        return (self.folder / "log" / "qwkhub.log").read_text()


class HubTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.scratch = Path(tempfile.mkdtemp(prefix="qwkhub-")).resolve()
        self.addCleanup(shutil.rmtree, self.scratch, ignore_errors=True)

    def hub(self, id="MYHUB", **configuration):
        return Hub(self.scratch / id.lower(), id, **configuration)


def node(name, dialect="synchronet", **keys):
    return {"name": name, "type": "qwk-node", "dialect": dialect, "areas": ["*"], **keys}


def fido_link(name, address, **keys):
    return {"name": name, "type": "fido", "address": address, "areas": ["*"], **keys}
