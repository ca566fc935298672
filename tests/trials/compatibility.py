"""One build sets up each scene, and another takes the hub over: before the command, after it, and after a kill at
each rename and deletion. So it meets queues, history, held files, subscriptions, claims and unpublished packets."""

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


def _cases(options, scene):
    stage = fresh_stage(options, SCENES[scene], options.old_program)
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
