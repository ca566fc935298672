"""The order check, for power loss: each scene undisturbed, then killed or refused at each sync and run again."""

import strace
from disk import Disk
from faults import Case, calls_of, case_at
from harness import require, run_cases
from scenes import SCENES, chosen_scenes
from stage import fresh_stage

LARGEST_PAGE = 16384


def _cases(options, scene):
    stage = fresh_stage(options, SCENES[scene])
    syncs = [call for call in calls_of(stage) if call.name in strace.SYNCS]
    cases = [case_at(stage, scene, call, kind) for call in syncs for kind in ("KILL", "EIO")]
    return [Case(scene, None), *options.choose(cases)]


def _check(options, case):
    stage = fresh_stage(options, SCENES[case.scene])
    disk = Disk(stage.hub.folder)
    for fault in [case.fault, None] if case.fault else [None]:
        run = stage.traced(calls=strace.CHANGES, fault=fault, data_bytes=LARGEST_PAGE)
        disk.follow(run)
        if run.status in (0, *stage.scene.done_statuses):
            disk.require_settled()
        else:
            require(fault, f"exit {run.status}: {run.errors}")
    require(disk.checks, "the trace showed nothing to check")
    return {"traces": 2 if case.fault else 1, **disk.checks}


def run(options):
    return run_cases(options, _check, [case for scene in chosen_scenes(options) for case in _cases(options, scene)])
