"""Checks the contenders' answers, and times them in turns, so that all meet the same noise."""

import itertools
import math
import statistics
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

Array = np.ndarray[Any, Any]
# A yardstick is timed, but is a rival only to a contender that names it.
Role = Literal["triot", "rival", "yardstick"]

SAMPLE = 0.002  # seconds, unless one call takes longer
BUDGET = 0.015  # seconds per round, beyond which a slow contender sits out later rounds
LEAST_ROUNDS = 3
WORTH_THREADS = 0.0005  # seconds on one thread
THREADS = " (2 threads)"


@dataclass(frozen=True)
class Contender:
    name: str
    role: Role
    repeat: Callable[[int], object]
    # Runs once, and gives the result, or None if that is in the race's `out`.
    # A mere measure of the hardware has none.
    answer: Callable[[], Any] | None
    against: str = ""  # by default, the fastest rival

    def seconds(self, calls: int) -> float:
        start = time.perf_counter()
        self.repeat(calls)
        return time.perf_counter() - start


@dataclass(frozen=True)
class Race:
    expected: Any
    out: Array
    contenders: list[Contender]
    arithmetic: str = ""  # the type that sets the rounding error, if not that of `out`

    def joined_by(self, others: list[Contender]) -> "Race":
        return replace(self, contenders=self.contenders + others)


class WrongAnswerError(Exception):
    """A contender's result is not the expected one."""


def kind_of(array: Array) -> str:
    return f"{array.dtype.kind}{8 * array.itemsize}"


def repeater(run: Callable[[], object]) -> Callable[[int], None]:
    def repeat(calls: int) -> None:
        for _ in itertools.repeat(None, calls):
            run()

    return repeat


def rivals(ways: Mapping[str, Callable[[], Any]]) -> list[Contender]:
    return [Contender(name, "rival", repeater(run), run) for name, run in ways.items()]


def measure(name: str, run: Callable[[], object], role: Role = "yardstick") -> list[Contender]:
    """What the hardware does with as many bytes, which is no answer."""
    return [Contender(name, role, repeater(run), None)]


def check(race: Race) -> None:
    """Each contender starts from the same `out`, so none can pass on the work of another."""
    expected, out = np.ravel(race.expected), race.out
    before, scale = out.copy(), float(max(expected.max(), -float(expected.min())))
    precision = {"f32": 2e-5, "f64": 1e-11}.get(race.arithmetic or kind_of(out), 0)
    for contender in race.contenders:
        if contender.answer:
            out[...] = before
            returned = contender.answer()
            got = np.ravel(out if returned is None else returned)
            # Some rivals add a long sum term by term.
            allowed = precision * scale * (1 if contender.role == "triot" else 100)
            if got.size != expected.size or not agree(got, expected, allowed):
                raise WrongAnswerError(f"{contender.name} gives {got}, not {expected}")


def agree(got: Array, expected: Array, allowed: float) -> bool:
    if np.array_equal(got, expected):
        return True
    return allowed > 0 and bool(np.abs(got - expected).max() <= allowed)


def time_all(contenders: list[Contender], rounds: int, always_threads: bool) -> dict[str, float]:
    """Each contender's median seconds per call."""
    first: dict[str, float] = {}
    for c in contenders:
        if always_threads or not c.name.endswith(THREADS) or first[c.against] >= WORTH_THREADS:
            first[c.name] = c.seconds(1)
            if first[c.name] < SAMPLE:
                calls = math.ceil(SAMPLE / 4 / first[c.name])
                first[c.name] = c.seconds(calls) / calls
    samples: dict[str, list[float]] = {name: [] for name in first}
    for done in range(rounds):
        for c in (c for c in contenders if c.name in first):
            if done < LEAST_ROUNDS or sum(samples[c.name]) < BUDGET * rounds:
                # Each starts from the caches as it leaves them itself, not as the one before did.
                if first[c.name] < BUDGET:
                    c.repeat(1)
                calls = math.ceil(SAMPLE / first[c.name])
                samples[c.name].append(c.seconds(calls) / calls)
    return {name: statistics.median(seconds) for name, seconds in samples.items()}
