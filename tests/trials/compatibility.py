"""One build sets up each scene, and another takes the hub over: before the command, after it, and after a kill at
each rename and deletion. So it meets queues, history, held files, subscriptions, claims and unpublished packets."""

import sqlite3
from contextlib import closing
from dataclasses import dataclass

import strace
from faults import Case, calls_of, case_at, recover
from harness import run_cases
from scenes import SCENES, chosen_scenes
from stage import fresh_stage


@dataclass(frozen=True)
class Untouched:
    scene: str

    def __str__(self):
        return f"{self.scene}, before the command"


def _format_of(hub):
    with closing(sqlite3.connect(hub / "hub.db")) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def _cases(options, scene):
    stage = fresh_stage(options, SCENES[scene], options.old_program)
    if stage.scene.first_format > 1 and _format_of(stage.hub) < stage.scene.first_format:
        return []
    steps = [call for call in calls_of(stage) if call.name in strace.RENAMES + strace.REMOVALS]
    return [Untouched(scene), Case(scene, None), *options.choose([case_at(stage, scene, call, "KILL") for call in steps])]


def _check(options, case):
    stage = fresh_stage(options, SCENES[case.scene], options.old_program)
    if isinstance(case, Case):
        stage.traced(calls=strace.RENAMES, fault=case.fault)
    stage.program = options.program
    recover(stage)
    stage.run("check")
    return ["hubs taken over"]


def run(options):
    return run_cases(options, _check, [case for scene in chosen_scenes(options) for case in _cases(options, scene)])
