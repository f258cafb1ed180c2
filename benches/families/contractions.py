"""Products of labelled tables, summed over some labels, in several semirings."""

import ctypes as ct
import timeit
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from contenders import builtin, builtins, compiled, in_a_row
from inputs import FLOATS, Cases, Draw, Shape, noise, text
from race import Array, Race, rivals
from scipy.special import logsumexp  # type: ignore[import-untyped]

Table = tuple[Array, list[int]]
Step = tuple[Table, list[Table]]  # the result, and the sources
MOST_SOURCES = 8


def arguments(result: Table, sources: Sequence[Table], semiring: str) -> tuple[Any, ...]:
    """Those of triot_contract."""
    lists = result[1], [label for _, labels in sources for label in labels]
    own, theirs = ((ct.c_int32 * len(labels))(*labels) for labels in lists)
    return result[0], own, len(sources), [array for array, _ in sources], theirs, semiring


def product(semiring: str, lengths: Shape, kind: str, transposed: bool = False) -> Race:
    rows, inner, columns = lengths
    out, a = noise((rows, columns), kind), noise((rows, inner), kind)
    b = noise((columns, inner), kind).T if transposed else noise((inner, columns), kind)
    ours = builtin("contract", *arguments((out, [0, 2]), [(a, [0, 1]), (b, [1, 2])], semiring))
    if semiring == "SUM_PRODUCT":
        blas = rivals({"OpenBLAS": partial(np.matmul, a, b, out)})
        return Race(a.astype(float) @ b.astype(float), out, ours + blas)
    if semiring == "MAX_PLUS":
        task = "max_plus" if kind == "f64" else "max_plus_f32"
        expected = [(row[:, None] + b).max(0) for row in a]
        return Race(expected, out, ours + compiled(["tropical-gemm"], task, [out, a, b]))
    joint = a[:, :, None] + b  # SciPy is not charged for making it.
    scipy = rivals({"SciPy": partial(logsumexp, joint, 1)})
    return Race(np.log(np.exp(a.astype(float)) @ np.exp(b.astype(float))), out, ours + scipy)


def elimination(tables: list[Table], states: Shape) -> list[Step]:
    """The steps that sum out the variables one by one, and leave one number."""
    steps: list[Step] = []

    def combine(sources: list[Table], gone: int) -> Table:
        while len(sources) > MOST_SOURCES:
            sources = [combine(sources[:MOST_SOURCES], -1), *sources[MOST_SOURCES:]]
        kept = sorted({label for _, labels in sources for label in labels} - {gone})
        steps.append(((noise([states[label] for label in kept]), kept), sources))
        return steps[-1][0]

    for variable in range(len(states)):
        result = combine([table for table in tables if variable in table[1]], variable)
        tables = [*(table for table in tables if variable not in table[1]), result]
    combine(tables, -1)
    return steps


def by_einsum(result: Table, sources: list[Table]) -> Callable[[], Any]:
    """In one loop, or in pairs through BLAS: whichever is faster on this step."""
    used = sorted({label for _, labels in sources for label in labels})
    terms: list[Any] = []
    for array, labels in [*sources, result]:
        terms += [array, [used.index(label) for label in labels]]
    out = terms.pop(-2)
    paths: list[Any] = [False, np.einsum_path(*terms, optimize="greedy")[0]]
    ways = [partial(np.einsum, *terms, out=out, optimize=path) for path in paths]
    return min(ways, key=lambda way: min(timeit.repeat(way, number=1, repeat=3)))


def network(states: Shape, scopes: list[list[int]]) -> Race:
    """The probability of soft evidence. Each side has its own tables for the results of steps."""
    tables = [(noise([states[label] for label in scope]), scope) for scope in scopes]
    for array, _ in tables:
        array *= 2 / array.shape[-1]  # so that the result neither overflows nor vanishes
    steps = elimination(tables, states)
    ours = builtins("contract", [arguments(*step, "SUM_PRODUCT") for step in steps])
    einsum = in_a_row([by_einsum(*step) for step in elimination(tables, states)])
    return Race(np.copy(einsum()), steps[-1][0][0], ours + rivals({"NumPy einsum": einsum}))


def contraction(draw: Draw) -> Cases:
    """Matrix products in three semirings, and variable elimination"""

    def case(name: str, size: str, lengths: Shape, kind: str, transposed: bool = False) -> Cases:
        label = f"{name} {kind}{' transposed' * transposed} {size} {text(lengths)}"
        yield label, partial(product, name.upper().replace("-", "_"), lengths, kind, transposed)

    for size, side in ("cached", 64), ("medium", 250), ("large", 1000):
        for name in "sum-product", "max-plus":
            for kind in FLOATS:
                lengths = draw.about(side, side, side) if size == "medium" else (side,) * 3
                yield from case(name, size, lengths, kind)
    yield from case("sum-product", "cached", draw.about(100, 100, 100), "f32", transposed=True)
    yield from case("sum-product", "medium", draw.about(500, 500, 500), "f64", transposed=True)
    yield from case("sum-product", "medium", draw.about(2000, 40, 200), "f64")
    for kind in FLOATS:
        yield from case("log-sum-exp", "cached", draw.about(40, 40, 40), kind)
        yield from case("log-sum-exp", "medium", draw.about(120, 120, 120), kind)
    # A variable's parents are among the `reach` before it, which bounds the size of the tables.
    for size, count, fewest, most, parents, reach in [
        ("cached", 60, 2, 4, 2, 5),
        ("medium", 120, 2, 2, 3, 22),
        ("medium", 80, 2, 4, 3, 11),
        ("medium", 50, 3, 9, 2, 7),
        ("medium", 30, 10, 60, 2, 3),
    ]:
        states = tuple(draw.randint(fewest, most) for _ in range(count))
        earlier = [range(max(0, variable - reach), variable) for variable in range(count)]
        scopes = [[*draw.sample(r, min(parents, len(r))), v] for v, r in enumerate(earlier)]
        name = f"eliminate {size} {count} variables of {fewest} to {most} states"
        yield name, partial(network, states, scopes)
