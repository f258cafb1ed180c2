"""Times triot beside its rivals. Run it by `make bench`; docs/performance.md has the method."""

import argparse
import os
import random
import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import cv2
import report
from contenders import LEVELS, left_out, set_level, triot
from families import FIXED, ON_REQUEST, SEEDED, Family
from inputs import Draw
from race import Race, WrongAnswerError, check, time_all

# They never come near the lead, and take most of the time.
ONLY_IN_COMPARE = "reindexing", "xtensor", "Eigen", "boost", "tuple iteration (", "C callback"


def picked(seed: int, patterns: list[str], compare: bool) -> Iterator[tuple[Family, str, Race]]:
    """The cases that match, with their answers checked. Picking changes no shape."""
    unused = set(patterns)
    for family in SEEDED + FIXED + ON_REQUEST * bool(patterns):
        for name, build in family(Draw(f"{seed} {family.__name__}")):
            names = name, f"{family.__name__}/{name}"
            matches = {p for p in patterns if any(fnmatchcase(n, p + "*") for n in names)}
            unused -= matches
            if patterns and not matches:
                continue
            try:
                race = build()
                race.contenders[:] = [
                    c for c in race.contenders if compare or not c.name.startswith(ONLY_IN_COMPARE)
                ]
                check(race)
            except (WrongAnswerError, triot.Error) as error:
                sys.exit(f"{names[1]}, with seed {seed}: {error}")
            yield family, name, race
    if unused:
        sys.exit(f"No case matches {', '.join(sorted(unused))}.")


def serve(cases: Iterator[tuple[Family, str, Race]]) -> None:
    """Names each contender, then answers numbers of calls with seconds until a blank line."""
    for family, name, race in cases:
        for contender in race.contenders:
            print(f"{family.__name__}/{name}/{contender.name}", flush=True)
            while calls := sys.stdin.readline().strip():
                print(contender.seconds(int(calls)), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help="how names start, with or without the family")
    parser.add_argument("--seed", type=int, help="by default a new one, or 1 with --serve")
    parser.add_argument("--level", choices=LEVELS)
    parser.add_argument("--compare", action="store_true", help="every rival, and the plot")
    parser.add_argument("--publish", action="store_true", help="rewrite the manual's figures")
    parser.add_argument("--serve", action="store_true", help="time for criterion")
    options = parser.parse_args()
    rounds = os.environ.get("TRIOT_ROUNDS", "15" if options.compare else "7")
    if not rounds.isdecimal() or int(rounds) < 1:
        parser.error("TRIOT_ROUNDS must be a positive number")
    if options.publish and options.cases:
        parser.error("the manual needs all cases")
    if options.level:
        try:
            set_level(options.level)
        except triot.Error as error:
            parser.error(f"{options.level}: {error}")
    seed = options.seed
    if seed is None:
        seed = 1 if options.serve else random.randrange(10_000)
    cv2.setNumThreads(1)
    cases = picked(seed, options.cases, options.compare)
    if options.serve:
        return serve(cases)

    print(f"SEED={seed}, on {report.machine()}. Above 1, triot is faster.")
    results = []
    for family, name, race in cases:
        fixed = family in FIXED
        times = time_all(race.contenders, int(rounds), always_threads=fixed)
        results.append(report.Result(family, name, times, race.contenders))
        print(results[-1].lines(every_time=fixed), end="", flush=True)
    print(f"\nSEED={seed}\n\n{report.by_family(results)}")
    if left_out:
        print(f"Left out, as not built or not installed: {', '.join(sorted(left_out))}.")
    folder = Path(os.environ["TRIOT_RESULTS"])
    report.save(results, folder)
    if options.compare:
        report.write(results, seed, int(rounds), folder, options.publish)


if __name__ == "__main__":
    main()
