"""A hub set up for a scene, which can be put back as it was before the scene's command."""

import functools
import json
import os
import shutil
import sqlite3
import subprocess
from contextlib import closing

from fixture import Hub
from harness import require
from neighbours import Neighbours

ENVIRONMENT = {**os.environ, "TZ": "UTC"}


def require_sound(database):
    with closing(sqlite3.connect(database)) as connection:
        try:
            verdict = connection.execute("PRAGMA integrity_check").fetchone()[0]
        except sqlite3.DatabaseError as error:
            verdict = str(error)
    require(verdict == "ok", f"{database.name} is damaged: {verdict}")


class Stage:
    def __init__(self, folder, scene, program):
        self.scene, self.program = scene, program
        self.saved, self.trace_file = folder / "saved", folder / "trace"
        self.hub = Hub(folder / "hub", "HUB", **scene.configuration())
        scene.prepare(self)
        shutil.copytree(self.hub.folder, self.saved)
        self.command, self.first_program = scene.command(self.hub), program
        self.neighbours = Neighbours(self.hub, scene)

    def reset(self):
        shutil.rmtree(self.hub.folder)
        shutil.copytree(self.saved, self.hub.folder)
        self.program, self.neighbours = self.first_program, Neighbours(self.hub, self.scene)
        self.scene.reset(self)

    def run(self, *arguments, statuses=(0,), input=""):
        done = subprocess.run(self.line(arguments), input=input, capture_output=True, text=True, errors="replace",
                              env=ENVIRONMENT, timeout=300)
        require(done.returncode in statuses, f"{arguments[0]} exited with {done.returncode}: {done.stderr.strip()}")
        return done.stdout

    def traced(self, **options):
        """Runs the scene's command under strace."""
        return self.scene.trace(self, **options)

    def require_done(self):
        """The scene's command has said that its work is done."""
        self.neighbours.collect()
        self.neighbours.require_exactly(self.scene.delivers)
        self.scene.require_done(self)

    def require_sequel(self):
        """The hub goes on as if nothing had happened, and no trace of a fault is left."""
        self.scene.sequel(self)
        self.run("toss")
        self.neighbours.collect()
        self.neighbours.require_exactly(self.scene.delivers, self.scene.delivers_later)
        left = [str(path.relative_to(self.hub.folder)) for path in self.hub.folder.rglob("*")
                if path.name != ".handover"  # a lock, which stays
                and (path.name.startswith(".") or path.suffix == ".bsy" or path.parent.name in ("in", "scratch"))]
        require(not left, f"left behind: {left}")
        listed = sorted(held["file"] for held in json.loads(self.run("bad", "list", "--json")))
        kept = sorted(str(path) for path in (self.hub / "bad").glob("*"))
        require(listed == kept, f"bad/ has {kept}, but the list has {listed}")
        contents = sorted(path.read_bytes() for path in (self.hub / "bad").glob("*"))
        require(contents == sorted(self.scene.held), f"bad/ does not hold what it should: {kept}")
        require_sound(self.hub / "hub.db")

    def line(self, arguments):
        return [self.program, "-c", str(self.hub.file), *map(str, arguments)]


@functools.cache
def _stage(folder, scene, program, process):
    folder = folder / f"{scene.__name__}-{process}-{abs(hash(program))}"
    shutil.rmtree(folder, ignore_errors=True)
    return Stage(folder, scene(), program)


def fresh_stage(options, scene, program=None):
    """Each process sets a scene up once."""
    stage = _stage(options.folder, scene, program or options.program, os.getpid())
    stage.reset()
    return stage
