"""The fault sweep: each scene's command is killed, and then refused, at each of its system calls in turn."""

import random
from dataclasses import dataclass, replace

import strace
from call_scenes import CALL_SCENES
from harness import Broken, require, run_cases
from scenes import SCENES as TOSS_SCENES
from scenes import chosen_scenes
from stage import fresh_stage

SCENES = TOSS_SCENES | CALL_SCENES
TRY_LATER, WRONG_CONFIGURATION = 75, 2


@dataclass(frozen=True)
class Case:
    scene: str
    fault: strace.Fault | None
    place: str = ""
    second_kill: strace.Fault | None = None

    def __str__(self):
        return f"{self.scene}, {self.fault or 'no fault'} {self.place}".strip() + (
            f", then {self.second_kill}" if self.second_kill else "")


def calls_of(stage):
    """The calls of an undisturbed run that concern the hub's folder. Of two threads' Nth calls, only the first counts."""
    run = stage.traced(calls=strace.CHANGES + strace.READS)
    require(run.status in stage.scene.done_statuses, f"exit {run.status} without a fault: {run.errors}")
    distinct = {}
    for call in run.calls():
        distinct.setdefault((call.name, call.number), call)
    return [call for call in distinct.values() if str(stage.hub.folder) in call.arguments]


def case_at(stage, scene, call, kind):
    path = call.open_file or call.paths[0]
    return Case(scene, strace.Fault(call.name, call.number, kind), f"({path.removeprefix(f'{stage.hub.folder}/')})")


def _kill_in_recovery(changes, index, chance):
    """Recovery makes about the calls that were still to come, so one of those is picked and counted afresh."""
    rest = changes[index:]
    last = chance.randrange(len(rest))
    name = rest[last].name
    # Most opens are the loader's and the readers', which recovery repeats.
    number = rest[last].number if name == "openat" else sum(call.name == name for call in rest[:last + 1])
    return strace.Fault(name, number, "KILL")


def _cases(options, scene):
    stage = fresh_stage(options, SCENES[scene])
    calls = calls_of(stage)
    changes = [call for call in calls if call.changes_files]
    chance = random.Random(f"{options.seed} {scene}")
    cases = [replace(case_at(stage, scene, call, "KILL"), second_kill=_kill_in_recovery(changes, index, chance))
             for index, call in enumerate(changes)]
    cases += [case_at(stage, scene, call, "ENOSPC") for call in changes]
    cases += [case_at(stage, scene, call, "EIO") for call in calls]
    return [Case(scene, None), *options.choose(cases)]


def _suffer(stage, fault, chance):
    """Runs the command with the fault, and checks what can be seen afterwards. Returns whether the fault struck."""
    run = stage.traced(fault=fault)
    if run.status in stage.scene.done_statuses:
        try:
            if not stage.scene.may_end_unfinished:
                stage.require_done()
        except Broken as failure:
            raise Broken(f"it exited with {run.status}, but {failure}") from failure
    elif fault.kind == "KILL":
        require(run.status == -9, f"exit {run.status}: {run.errors}")
    else:
        is_configuration = run.status == WRONG_CONFIGURATION and "qwkhub.yaml" in run.errors
        require(run.status == TRY_LATER or is_configuration, f"exit {run.status}: {run.errors}")
        is_silenced = any(call.arguments.startswith("2<") and "INJECTED" in call.result for call in run.calls())
        require(run.errors or is_silenced, "it failed and did not say why")
    stage.scene.require_safe(stage)
    stage.neighbours.look()
    stage.neighbours.collect(lambda name: chance.random() < 0.7 and name not in stage.scene.late_callers)
    return run.was_struck


def recover(stage):
    stage.scene.run_again(stage)
    stage.require_done()
    stage.require_sequel()


def _check(options, case):
    stage = fresh_stage(options, SCENES[case.scene])
    chance = random.Random(f"{options.seed} {case.scene} {case.fault}")
    counts = []
    for fault, name in ((case.fault, case.fault and case.fault.kind), (case.second_kill, "KILL in recovery")):
        if fault and _suffer(stage, fault, chance):
            counts.append(f"{case.scene}: {name}")
    if case.fault and not counts:
        counts.append(f"{case.scene}: call not reached")
    recover(stage)
    return counts


def run(options):
    return run_cases(options, _check, [case for scene in chosen_scenes(options, SCENES) for case in _cases(options, scene)])
