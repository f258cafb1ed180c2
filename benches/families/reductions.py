"""Sums, extremes and norms: of a whole array, and along axes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from contenders import builtin, pointer
from inputs import FLOATS, SIZES, Cases, Draw, Shape, laid_out, noise, text
from race import Array, Race, kind_of, rivals
from scipy.linalg import get_blas_funcs  # type: ignore[import-untyped]

Ways = dict[str, Callable[[], Any]]
INTEGERS = "u8", "i16", "i32"
LAYOUTS = "window", "column-major"


def power(a: Array, p: int) -> Array:
    if p == 1:
        return a
    return power(a, p - 1) * a if p % 2 else np.square(power(a, p // 2))


def inner(a: Array, b: Array, axes: Shape) -> Any:
    if len(axes) == a.ndim and a.flags.forc and a.strides == b.strides:
        return a.ravel("K") @ b.ravel("K")
    labels = list(range(a.ndim))
    return np.einsum(a, labels, b, labels, [k for k in labels if k not in axes])


def norm(a: Array, p: float, axes: Shape) -> Any:
    """A whole `p` goes by multiplication, which is much faster than `np.linalg.norm`."""
    if p == 1 or p % 1:
        return (np.abs(a) if p == 1 else np.abs(a) ** p).sum(axes) ** (1 / p)
    half = power(np.abs(a) if p % 2 else a, int(p) // 2)
    return inner(half, half * np.abs(a) if p % 2 else half, axes) ** (1 / p)


def reduced(how: str, a: Array, axes: Shape) -> Race:
    """`how` is sum, min, max, or norm and its p."""
    kind = "i64" if how == "sum" and a.dtype.kind != "f" else kind_of(a)
    out = noise([1 if k in axes else length for k, length in enumerate(a.shape)], kind)
    if how.startswith("norm"):
        p = float(how.removeprefix("norm"))
        expected = (a.astype(float) ** p).sum(axes) ** (1 / p)
        ways: Ways = {"NumPy": partial(norm, a, p, axes)}
        return Race(expected, out, builtin("reduce_norm", out, a, p) + rivals(ways))
    ways = {"NumPy": partial(getattr(a, how), axes, out=out, keepdims=True)}
    if how == "sum" and kind in FLOATS and len(axes) == 1:
        matrices, ones = np.moveaxis(a, axes[0], -1), np.ones(a.shape[axes[0]], a.dtype)
        if axes[0] == 0 and a.flags.c_contiguous:
            matrices = a.reshape(len(a), -1).T
        ways["OpenBLAS"] = lambda: matrices @ ones
    wide = float if kind in FLOATS else np.int64
    expected = a.sum(axes, wide) if how == "sum" else getattr(a, how)(axes)
    return Race(expected, out, builtin("reduce", out, a, how.upper()) + rivals(ways))


def total(how: str, shape: Shape, kind: str, layout: str) -> Race:
    a, axes = laid_out(shape, kind, layout), tuple(range(len(shape)))
    if layout == "rising":
        a[...] = np.arange(a.size).reshape(shape)
    else:  # The noise repeats, so give it one extreme of each kind, late in the array.
        a[tuple(n * 5 // 7 for n in shape)], a[tuple(n * 6 // 7 for n in shape)] = 0, 121
    if how.startswith("norm"):
        return reduced(how, a, axes)
    if how == "dot":
        b, number = laid_out(shape, kind, layout), np.zeros(1)
        ours, expected = builtin("dot", pointer(number), a, b), (a * b).sum(dtype=float)
        name = "OpenBLAS" if a.flags.forc else "NumPy"
        return Race(expected, number, ours + rivals({name: partial(inner, a, b, axes)}), kind)
    ways: Ways = {"NumPy": getattr(a, how)}
    if how.startswith("arg"):
        index = np.zeros(len(shape), np.uintp)
        if a.ndim > 1:
            ways = {"NumPy": lambda: np.unravel_index(getattr(a, how)(), shape)}
        return Race(ways["NumPy"](), index, builtin(how, pointer(index), a) + rivals(ways))
    if how == "sum" and kind in FLOATS and a.flags.forc:
        # BLAS has no plain sum, but these numbers are their own absolute values.
        ways["OpenBLAS"] = partial(get_blas_funcs("asum", [a]), a.ravel("K"))
    number = np.ones(1, float if how == "sum" else a.dtype)
    expected = a.sum(dtype=float) if how == "sum" else ways["NumPy"]()
    return Race(expected, number, builtin(how, pointer(number), a) + rivals(ways), kind)


def whole(draw: Draw) -> Cases:
    """Sums, extremes and norms of a whole array"""

    def cases(hows: str, kind: str, size: str, layout: str = "dense") -> Cases:
        for how in hows.split():
            shape = draw.shape(size, kind, 2 if layout in LAYOUTS else 1)
            name = f"{how} {kind} {layout} {size} {text(shape)}"
            yield name, partial(total, how, shape, kind, layout)

    for kind in FLOATS:
        yield from cases("sum dot max min argmax argmin norm1 norm2", kind, "cached")
        yield from cases("norm3 norm16 norm2.5", kind, "cached")
        yield from cases("sum dot max argmax norm2", kind, "large")
        yield from cases("argmax", kind, "cached", "rising")
    for layout in LAYOUTS:
        yield from cases("sum dot min argmax norm2", draw.choice(FLOATS), "cached", layout)
        yield from cases("sum max", draw.choice(FLOATS), "large", layout)
    for kind in INTEGERS:
        yield from cases("sum max argmin", kind, "cached")
    yield from cases("min argmax", draw.choice(INTEGERS), "large")


def axis(draw: Draw) -> Cases:
    """The same along axes"""

    def case(how: str, shape: Shape, kind: str, layout: str, axes: Shape) -> Race:
        return reduced(how, laid_out(shape, kind, layout), axes)

    def cases(hows: str, kind: str, size: str, shape: Shape, layout: str = "dense") -> Cases:
        for how in hows.split():
            for axes in [(0,), (1,)] if len(shape) == 2 else [(1,), (0, 2)]:
                name = f"{how} {kind} {layout} {size} {text(shape)} over {','.join(map(str, axes))}"
                yield name, partial(case, how, shape, kind, layout, axes)

    for kind, extreme in zip(FLOATS, ("max", "min"), strict=True):
        for size in SIZES:
            yield from cases(f"sum {extreme}", kind, size, draw.shape(size, kind, 2))
        narrow = draw.shape("cached", kind, 1, (draw.randint(2, 16),))
        for shape in narrow, draw.shape("cached", kind, 3):
            yield from cases(f"sum {extreme}", kind, "cached", shape)
    for layout in LAYOUTS:
        kind = draw.choice(FLOATS)
        yield from cases("sum max", kind, "cached", draw.shape("cached", kind, 2), layout)
    yield from cases("norm2 norm3 norm16", "f64", "cached", draw.shape("cached", "f64", 2))
    for kind in INTEGERS[:2]:
        yield from cases("sum max", kind, "cached", draw.shape("cached", kind, 2))
