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


def by_blas(how: str, a: Array, b: Array) -> Ways:
    if kind_of(a) not in FLOATS:
        return {}
    if not a.flags.forc:
        ones = np.ones(a.shape[1], a.dtype)
        return {"OpenBLAS": lambda: (a @ ones).sum()} if how == "sum" else {}
    x, y = a.ravel("K"), b.ravel("K")
    asum, dot = get_blas_funcs(("asum", "dot"), [a])
    ways: Ways = {
        "sum": partial(asum, x),  # BLAS has no plain sum, but no number here is negative.
        "norm1": partial(asum, x),
        "dot": partial(dot, x, y),
        "norm2": lambda: dot(x, x) ** 0.5,
    }
    return {"OpenBLAS": ways[how]} if how in ways else {}


def total(how: str, shape: Shape, kind: str, layout: str) -> Race:
    a, axes = laid_out(shape, kind, layout), tuple(range(len(shape)))
    if layout == "rising":
        a[...] = np.arange(a.size).reshape(shape)
    elif how.endswith(("min", "max")):  # The noise repeats, so give it lone extremes, and late.
        a[tuple(n * 5 // 7 for n in shape)], a[tuple(n * 6 // 7 for n in shape)] = 0, 121
    b = laid_out(shape, kind, layout) if how == "dot" else a
    blas = rivals(by_blas(how, a, b))
    if how.startswith("norm"):
        return reduced(how, a, axes).joined_by(blas)
    numpy: Callable[[], Any] = partial(inner, a, b, axes) if how == "dot" else getattr(a, how)
    if how.startswith("arg"):
        out = np.zeros(a.ndim, np.uintp)
        numpy = numpy if a.ndim == 1 else lambda: np.unravel_index(getattr(a, how)(), shape)
    else:
        out = np.ones(1, a.dtype if how in ("min", "max") else float)
    is_sum = how in ("sum", "dot")
    expected = (a * b if how == "dot" else a).sum(dtype=float) if is_sum else numpy()
    ours = builtin(how, pointer(out), *[a, b][: 1 + (how == "dot")])
    return Race(expected, out, ours + blas + rivals({"NumPy": numpy}), kind if is_sum else "exact")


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
