"""The user's own kernel over whole lanes, and the user's own reduction."""

from functools import partial

import numpy as np
from contenders import compiled
from inputs import SIZES, Cases, Draw, Shape, noise, text
from race import THREADS, Array, Contender, Race, rivals


def without(shape: Shape, axis: int) -> Shape:
    return (*shape[:axis], 1, *shape[axis + 1 :])


def compiled_along(form_in_c: str, task: str, x: Array, y: Array, axis: int) -> list[Contender]:
    ours = [name + threads for name in ("Rust closure", form_in_c) for threads in ("", THREADS)]
    return compiled([*ours, "C loops"], task, [x, y], without(y.shape, axis))


def running_sum(shape: Shape, axis: int) -> Race:
    x, y = noise(shape), noise(shape)
    numpy = rivals({"NumPy": partial(y.cumsum, axis, out=x)})
    return Race(
        y.cumsum(axis), x, compiled_along("C lane kernel", "running_sum", x, y, axis) + numpy
    )


def normalize(shape: Shape, axis: int) -> Race:
    x, y = noise(shape), noise(shape)
    numpy = rivals({"NumPy": lambda: np.multiply(y, 1 / y.sum(axis, keepdims=True), out=x)})
    expected = y / y.sum(axis, keepdims=True)
    return Race(expected, x, compiled_along("C lane kernel", "normalize", x, y, axis) + numpy)


def count_positive(shape: Shape, axis: int) -> Race:
    x, y = noise(without(shape, axis), "u32"), noise(shape, "f32")
    y -= 0.5
    numpy = rivals({"NumPy": lambda: (y > 0).sum(axis, x.dtype, out=x, keepdims=True)})
    expected = np.count_nonzero(y > 0, axis)
    return Race(expected, x, compiled_along("C macro", "count_positive", x, y, axis) + numpy)


def along(draw: Draw) -> Cases:
    """Your own kernel or reduction along an axis"""
    for task, kind, rank in (
        (running_sum, "f64", 3),
        (normalize, "f64", 3),
        (count_positive, "f32", 2),
    ):
        shapes = [(size, draw.shape(size, kind, rank)) for size in SIZES]
        shapes.append(("cached", draw.shape("cached", kind, 1, (draw.randint(2, 16),))))
        for size, shape in shapes:
            for axis in range(len(shape)):
                name = f"{task.__name__} {size} {text(shape)} along {axis}"
                yield name, partial(task, shape, axis)
