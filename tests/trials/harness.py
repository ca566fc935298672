"""What all trials share: their options, their result, and running their cases side by side."""

import functools
import multiprocessing
import random
import shutil
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path


class Broken(Exception):
    """The program broke its promise."""


def require(condition, complaint):
    if not condition:
        raise Broken(complaint)


@dataclass(frozen=True)
class Options:
    program: str
    old_program: str
    folder: Path
    sample: int | None  # None: every case
    seed: int
    scene: str | None
    jobs: int

    def choose(self, cases):
        if self.sample is None or self.sample >= len(cases):
            return cases
        return [cases[i] for i in sorted(random.Random(self.seed).sample(range(len(cases)), self.sample))]


@dataclass
class Result:
    counts: Counter = field(default_factory=Counter)
    failures: list = field(default_factory=list)


def _attempt(job):
    check, options, case = job
    try:
        return Result(Counter(check(options, case)))
    except Broken as failure:
        return Result(failures=[f"{case}: {failure}"])


def run_cases(options, check, cases):
    """`check(options, case)` gives counts to add up, or raises Broken."""
    total = Result()
    with multiprocessing.get_context("fork").Pool(options.jobs) as pool:
        for result in pool.imap(_attempt, [(check, options, case) for case in cases]):
            total.counts.update(result.counts)
            total.failures += result.failures
    return total


def _play(game, options, seed):
    folder = options.folder / f"{game.__name__.lower()}-{seed}"
    played = game(options.program, folder, seed)
    played.play()
    shutil.rmtree(folder)
    return played.counts


def run_seeds(options, game, count):
    """Plays `game(program, folder, seed)` for each seed in turn, so `--seed N --sample 1` plays number N alone."""
    return run_cases(options, functools.partial(_play, game), range(options.seed, options.seed + (options.sample or count)))
