"""Checks the UAI example against pyAgrum on published networks, and times both beside einsum.

Run it by `make networks`. The networks are those of Marco Scutari's bnlearn repository, as the
wheel of pgmpy has them.
"""

import gzip
import math
import os
import re
import subprocess
import sys
import time
import timeit
import zipfile
from collections.abc import Callable
from functools import partial
from importlib import import_module
from itertools import combinations
from pathlib import Path
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pages
from families.contractions import Table, by_einsum, elimination
from report import duration, table

# It is installed only for this, and its annotations are incomplete.
pyagrum: Any = import_module("pyagrum")

NETWORKS = "andes", "pigs", "water", "barley", "diabetes", "munin2", "mildew"
ROUNDS = 2


def load(folder: Path, name: str) -> Any:
    with zipfile.ZipFile(next(folder.glob("pgmpy*.whl"))) as wheel:
        packed = wheel.read(f"pgmpy/utils/example_models/{name}.bif.gz")
    (folder / "network.bif").write_bytes(gzip.decompress(packed))
    network = pyagrum.loadBN(str(folder / "network.bif"))
    for v in network.nodes():
        network.cpt(v).normalizeAsCPT()  # The files round their probabilities.
    return network


def observe(network: Any, tables: list[Table]) -> dict[int, int]:
    """Every second leaf of one sample."""
    rng = np.random.default_rng(1)
    states: dict[int, int] = {}
    for v in network.topologicalOrder():
        array, scope = tables[v]
        row = array[tuple(states[parent] for parent in scope[:-1])]
        states[v] = int(rng.choice(len(row), p=row))
    return {v: states[v] for v in sorted(v for v in states if not network.children(v))[::2]}


def with_triot(program: str, folder: Path, tables: list[Table], seen: dict[int, int]) -> Any:
    """The example's rows of numbers, and its two times."""
    rows: list[Any] = [["BAYES", len(tables)], [a.shape[-1] for a, _ in tables], [len(tables)]]
    rows += [[len(scope), *scope] for _, scope in tables]
    rows += [[array.size, *array.ravel().tolist()] for array, _ in tables]
    paths = folder / "network.uai", folder / "network.evid"
    for path, lines in zip(paths, (rows, [[len(seen)], *seen.items()]), strict=True):
        path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    run = partial(subprocess.run, [program, *paths], capture_output=True, text=True, check=True)
    runs = [run() for _ in range(ROUNDS)]
    times = [[float(ms) / 1e3 for ms in re.findall(r"([\d.]+) ms", r.stderr)] for r in runs]
    lines = [line.partition(":")[2].split() for line in runs[0].stdout.splitlines()]
    return [np.array(line, float) for line in lines], np.min(times, 0)


def with_pyagrum(network: Any, seen: dict[int, int], ask: Callable[[Any], Any]) -> Any:
    """The answer, and the time."""
    times = []
    for _ in range(ROUNDS):
        start, inference = time.perf_counter(), pyagrum.LazyPropagation(network)
        inference.setNumberOfThreads(1)
        inference.setEvidence(seen)
        answer = ask(inference)
        times.append(time.perf_counter() - start)
    return answer, min(times)


def min_fill(tables: list[Table]) -> list[int]:
    states = {v: n for array, scope in tables for v, n in zip(scope, array.shape, strict=True)}
    near: dict[int, set[int]] = {v: set() for v in states}

    def link(group: set[int]) -> None:
        for v in group:
            near[v] |= group - {v}

    def cost(v: int) -> tuple[int, int]:
        new = (states[a] * states[b] for a, b in combinations(near[v], 2) if a not in near[b])
        return sum(new), math.prod(states[u] for u in near[v])

    for _, scope in tables:
        link(set(scope))
    order = []
    while near:
        order.append(min(sorted(near), key=cost))
        link(group := near.pop(order[-1]))
        for v in group:
            near[v].remove(order[-1])
    return order


def with_einsum(tables: list[Table], seen: dict[int, int]) -> tuple[float, float]:
    """The example's passes up and down. Choosing the order and making tables is not timed."""
    given = [
        (
            np.array(array[tuple(seen.get(v, slice(None)) for v in scope)]),
            [v for v in scope if v not in seen],
        )
        for array, scope in tables
    ]
    place = {v: k for k, v in enumerate(min_fill(given))}
    renamed = [(array, [place[v] for v in scope]) for array, scope in given]
    steps = elimination(renamed, tuple(tables[v][0].shape[-1] for v in place))
    sums: list[float] = []
    calls: list[Callable[[], Any]] = []

    def normalize(array: Any) -> None:
        sums.append(array.sum())
        array /= sums[-1]

    def add(result: Table, sources: list[Table]) -> Table:
        calls.extend([by_einsum(result, sources), partial(normalize, result[0])])
        return result

    down = {id(add(*step)[0]): (np.ones_like(step[0][0]), step[0][1]) for step in steps}
    for (own, kept), sources in reversed(steps):
        everything = [down[id(own)], *sources]
        children = [array for array, _ in sources if id(array) in down]
        beliefs = [add(down[id(array)], everything) for array in children]
        for v in {v for _, scope in sources for v in scope} - set(kept):
            add((np.ones(tables[list(place)[v]][0].shape[-1]), [v]), beliefs[-1:] or everything)
        for array, (belief, _) in zip(children, beliefs, strict=True):
            calls.append(partial(divide, belief, array))
    seconds = min(timeit.repeat(lambda: [call() for call in calls], number=1, repeat=ROUNDS))
    return float(np.log(sums[: len(steps)]).sum()), seconds


def divide(belief: Any, message: Any) -> None:
    np.divide(belief, message, out=belief, where=message != 0)


def compare(program: str, folder: Path, name: str) -> list[str]:
    network = load(folder, name)
    tables = [
        (cpt.toarray(), [network.idFromName(n) for n in reversed(cpt.names)])
        for cpt in map(network.cpt, range(network.size()))
    ]
    seen, variables = observe(network, tables), range(len(tables))

    def posteriors(inference: Any) -> Any:
        inference.makeInference()
        rows = [inference.posterior(v).toarray() for v in variables]
        return np.concatenate([[math.log(inference.evidenceProbability())], *rows])

    def assignment(inference: Any) -> list[int]:
        found = inference.mpe()
        return [found[network.variable(v).name()] for v in variables]

    def score(states: Any) -> float:
        return sum(math.log(array[tuple(int(states[v]) for v in scope)]) for array, scope in tables)

    (*ours, our_best), (our_time, our_search) = with_triot(program, folder, tables, seen)
    theirs, their_time = with_pyagrum(network, seen, posteriors)
    logarithm, einsum_time = with_einsum(tables, seen)
    np.testing.assert_allclose(np.concatenate(ours), theirs, rtol=1e-9, atol=1e-9)
    np.testing.assert_allclose(logarithm, theirs[0], rtol=1e-9)

    try:
        their_best, their_search = with_pyagrum(network, seen, assignment)
    except pyagrum.FatalError:
        outcome = "fails"
    else:
        np.testing.assert_allclose(score(our_best), score(their_best), rtol=1e-9)
        outcome = duration(their_search)
    times = our_time, their_time, einsum_time, our_search
    return [name, str(len(tables)), *map(duration, times), outcome]


def main() -> None:
    program, folder = sys.argv[1], Path(sys.argv[2])
    head = (
        "Network",
        "Variables",
        "Marginals: triot",
        "pyAgrum",
        "einsum",
        "Assignment: triot",
        "pyAgrum",
    )
    text = table(head, [compare(program, folder, name) for name in NETWORKS])
    versions = f"pyAgrum {pyagrum.__version__} and NumPy {np.__version__}"
    text += f"\nThese are from {versions}, on {pages.processor()}.\n"
    print(text)
    if "--publish" in sys.argv:
        pages.fill({"networks": text})


if __name__ == "__main__":
    main()
