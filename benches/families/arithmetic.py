"""Arithmetic and conversion, element by element."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from contenders import builtin
from inputs import FLOATS, SIZES, Cases, Draw, Shape, laid_out, noise, text
from race import Race, rivals
from scipy.linalg import get_blas_funcs  # type: ignore[import-untyped]

CONVERSIONS = "f32>i32 f32>u8 f32>i16 f64>i32 f64>f32 f32>f64 u8>f32 u16>f32 i16>f64 i32>u8 u8>i32"


def binary(name: str, shape: Shape, kind: str, layout: str) -> Race:
    out, a, b = noise(shape, kind), noise(shape, kind), laid_out(shape, kind, layout)
    ufunc = getattr(np, name)
    numpy = rivals({"NumPy": partial(ufunc, a, b, out)})
    return Race(ufunc(a, b), out, builtin(name, out, a, b) + numpy)


def repeated(shape: Shape, part: Shape, kind: str) -> Race:
    """NumPy is slow at short rows, so it gets the repeated operand written out."""
    out, a, b = noise(shape, kind), noise(shape, kind), np.broadcast_to(noise(part, kind), shape)
    numpy = rivals({"NumPy, written out": partial(np.multiply, a, b.copy(), out)})
    return Race(a * b, out, builtin("multiply", out, a, b) + numpy)


def scaled(name: str, shape: Shape, kind: str) -> Race:
    out, a = noise(shape, kind), noise(shape, kind)
    if name == "scale":
        numpy = rivals({"NumPy": partial(np.multiply, a, 0.75, out)})
        return Race(a * 0.75, out, builtin(name, out, a, 0.75) + numpy)
    axpy: Callable[[], Any] = partial(get_blas_funcs("axpy", [a]), a, out, a=0.75)
    return Race(out + a * 0.75, out, builtin(name, out, 0.75, a) + rivals({"OpenBLAS": axpy}))


def conversion(shape: Shape, source: str, target: str) -> Race:
    out, a = noise(shape, target), noise(shape, source)
    if source in FLOATS:
        a *= 200
    numpy = rivals({"NumPy": partial(np.copyto, out, a, "unsafe")})
    return Race(a.astype(out.dtype), out, builtin("convert", out, a) + numpy)


def elementwise(draw: Draw) -> Cases:
    """Arithmetic and conversion"""
    for size in SIZES:
        for name, layout in [
            *[("add", layout) for layout in ("dense", "column-major")],
            ("multiply", "window"),
            ("divide", "dense"),
        ]:
            kind = draw.choice(FLOATS)
            shape = draw.shape(size, kind, 2)
            label = f"{name} {kind} {layout} {size} {text(shape)}"
            yield label, partial(binary, name, shape, kind, layout)
        for name in "scale", "axpy":
            kind = draw.choice(FLOATS)
            shape = draw.shape(size, kind, 1)
            yield f"{name} {kind} {size} {text(shape)}", partial(scaled, name, shape, kind)
        pairs = [pair.split(">") for pair in CONVERSIONS.split()]
        for source, target in pairs if size == "cached" else draw.sample(pairs, 2):
            shape = draw.shape(size, "f32", 1)
            label = f"convert {source} to {target} {size} {text(shape)}"
            yield label, partial(conversion, shape, source, target)
    for kind, row in ("f32", draw.randint(2, 5)), ("f64", draw.randint(6, 20)):
        shape = draw.shape("cached", kind, 1, (row,))
        for part in (1, row), (shape[0], 1):
            label = f"multiply {kind} cached {text(shape)} by {text(part)}"
            yield label, partial(repeated, shape, part, kind)
