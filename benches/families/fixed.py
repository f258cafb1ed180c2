"""Cases that no seed changes: the paper's, some hard ones, and sweeps."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from contenders import builtin, compiled, pointer
from inputs import Cases, Draw, Shape, corner, noise
from race import THREADS, Array, Race, measure, rivals
from scipy import signal  # type: ignore[import-untyped]

from .convolutions import filtered, in_python, volume_filtered
from .kernels import BINDINGS, KERNELS, ON_THREADS, operands, traversal
from .moves import copied, moved
from .reductions import inner, reduced

BUILT_IN = ["built-in", "built-in" + THREADS, "built-in from Rust"]
ANY_RANK = ["ndarray IxDyn", "strided-kernel", "xtensor"]
FORMS = KERNELS + BUILT_IN
IN_THE_PAPER = [
    *["C callback per element", "built-in from Fortran", "built-in from Go", *BINDINGS],
    *["C loops", "C loops (constant extents)", "tuple iteration (fixed rank)"],
    *["ndarray (fixed rank)", "Eigen Tensor", "boost::multi_array"],
    *["tuple iteration", "reindexing", "reindexing (powers of 2)"],
]


def corners(task: str, shapes: Sequence[Shape], names: list[str]) -> Race:
    arrays = operands(task, shapes)
    x, y, *z = (corner(array, shapes[0]) for array in arrays)
    scratch = np.empty_like(x)
    numpy: dict[str, Callable[[], Any]] = {
        "copy": partial(np.copyto, x, y),
        "dot": partial(inner, x, y, tuple(range(x.ndim))),
        "update": lambda: np.add(x, np.subtract(np.multiply(y, x, scratch), z[0], scratch), x),
    }
    race = traversal(task, shapes[0], arrays, FORMS + names + ANY_RANK)
    return race.joined_by(rivals({"NumPy": numpy[task]}))


def convolution() -> Race:
    out, a, b = arrays = [noise((511, 15)), noise((256, 8)), noise((256, 8))]
    contenders = compiled(FORMS + IN_THE_PAPER + ANY_RANK, "convolve", arrays)
    return Race(signal.fftconvolve(a, b), out, contenders + rivals(in_python(a, b)))


def paper(_: Draw) -> Cases:
    """The benchmarks of Heyl and Serang"""
    names, pair = ON_THREADS + IN_THE_PAPER, [(512, 512, 32), (1024, 512, 256)]
    triple = [(129, 32, 13, 16), (253, 64, 64, 23), (256, 39, 64, 33)]
    yield "B1", partial(corners, "copy", pair, names)
    yield "B2", partial(corners, "dot", pair, names)
    yield "B3", partial(corners, "update", triple, names)
    yield "B4", convolution


def expected_index(shape: Shape) -> Race:
    weights, mean = noise(shape), noise([len(shape)])

    def numpy() -> list[float]:
        rest: Array = weights
        means = []
        for length in shape:
            rest = rest.reshape(length, -1)
            means.append(np.arange(length) @ rest.sum(1))
            rest = rest.sum(0)
        return means

    ours = builtin("expected_index", pointer(mean), 1, [weights])
    others = compiled(KERNELS + ANY_RANK, "expect", [weights, mean])
    return Race(numpy(), mean, ours + others + rivals({"NumPy": numpy}))


def reversal(shape: Shape) -> Race:
    a = noise(shape)
    race = moved("transpose", a) if a.ndim == 2 else copied(a.T)
    memcpy = measure("memcpy", partial(np.copyto, race.out, a))
    numpy = rivals({"NumPy": partial(np.copyto, race.out, a.T)}) * (a.ndim > 2)
    return race.joined_by(compiled(KERNELS + ANY_RANK, "reverse", [race.out, a]) + numpy + memcpy)


def planes() -> Race:
    race = moved("split", image := noise((2160, 3840, 3), "u8"))
    return race.joined_by(compiled(ANY_RANK, "planar", [race.out, image]))


def marginal(shape: Shape, axes: Shape) -> Race:
    race = reduced("sum", a := noise(shape), axes)
    return race.joined_by(compiled(ANY_RANK, "marginal", [race.out, a]))


def named(_: Draw) -> Cases:
    """Cases that are hard for loops of run-time rank"""
    names = [*ON_THREADS, "tuple iteration"]
    yield "W", partial(corners, "copy", [(2,) * 13, (3,) * 13], names)
    yield "S", partial(corners, "copy", [(2, 3, 4), (3, 4, 5)], names)
    yield "E", partial(expected_index, (2,) * 22)
    yield "T1", partial(reversal, (4096, 4096))
    yield "T2a", partial(reversal, (4,) * 11)
    yield "T2b", partial(reversal, (2,) * 22)
    yield "T3", planes
    yield "M1", partial(marginal, (2,) * 22, tuple(range(1, 22, 2)))
    yield "M2a", partial(marginal, (1 << 21, 3), (0,))
    yield "M2b", partial(marginal, (1 << 21, 3), (1,))
    yield "C2a", partial(filtered, (1080, 1920), (5, 5), "f32")
    yield "C2b", partial(volume_filtered, (96, 96, 96), (3, 3, 3))


def sweep(_: Draw) -> Cases:
    """One task over rank, row length or size, beside other libraries of run-time rank"""
    points: list[tuple[str, int, Shape, Shape]] = []
    for rank in 1, 2, 3, 4, 5, 6, *range(8, 25, 2):
        shape = tuple(1 << (18 + k) // rank for k in range(rank))
        larger = tuple(length + ((rank - k) % 3 == 1) for k, length in enumerate(shape))
        points.append(("rank", rank, shape, larger))
    for row in 1, 2, 3, 4, 6, 8, 12, 16, 23, 32, 48, 64, 100, 128, 256, 512:
        points.append(("row", row, (8192 // row, 32, row), (8192 // row, 33, row + 3)))
    for count in (4**k for k in range(9)):
        points.append(("size", 512 * count, (count, 16, 32), (count, 17, 35)))
    for task, sources in ("copy", 1), ("dot", 1), ("update", 2):
        for name, place, shape, larger in points:
            yield f"{name}/{task}/{place}", partial(corners, task, [shape, *[larger] * sources], [])
