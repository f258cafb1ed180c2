"""The user's own statement over corners of arrays, and calls on a few dozen elements."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from contenders import compiled
from inputs import BYTES, SIZES, Cases, Draw, Shape, corner, noise, text
from race import THREADS, Array, Race

KERNELS = ["Rust closure", "C macro"]
ON_THREADS = [name + THREADS for name in KERNELS]
BINDINGS = ["Fortran kernel", "gfortran", "Go kernel", "Go loops"]

# The tasks of plugins/problem.h: the rank of their loops, the operands' types, and the result.
TASKS: dict[str, tuple[int, list[str], Callable[..., Any]]] = {
    "update": (4, ["f64"] * 3, lambda x, y, z: x + (y * x - z)),
    "copy": (3, ["f64"] * 2, lambda x, y: y),
    "dot": (3, ["f64"] * 2, lambda x, y: (x * y).sum()),
    "update_f32": (4, ["f32"] * 3, lambda x, y, z: x + (y * x - z)),
    "hash": (4, ["u32"] * 3, lambda x, y, z: (x ^ y) + z),
    "calibrate": (4, ["f32", "u8", "i16"], lambda x, y, z: y * 0.25 + z),
    "decay": (4, ["f64"], lambda x: x * 0.5 + 1),
    "mix": (4, ["f64"] * 8, lambda x, a, b, c, d, e, f, g: a * b + c * d + e * f + g),
}


def operands(task: str, shapes: Sequence[Shape]) -> list[Array]:
    arrays = [noise(shape, kind) for shape, kind in zip(shapes, TASKS[task][1], strict=True)]
    if task.startswith("update"):
        arrays[1] *= -1  # so that repeated updates settle
    return arrays


def traversal(task: str, over: Shape, arrays: Sequence[Array], names: Sequence[str]) -> Race:
    contenders = compiled(names, task, arrays, over)
    result = TASKS[task][2](*(corner(array, over) for array in arrays))
    if task == "dot":
        return Race(result, np.zeros(1), contenders)
    expected = arrays[0].copy()
    corner(expected, over)[...] = result
    return Race(expected, arrays[0], contenders)


def kernel(draw: Draw) -> Cases:
    """Your own kernel on corners of arrays"""

    def case(task: str, over: Shape, shapes: list[Shape], names: list[str]) -> Race:
        return traversal(task, over, operands(task, shapes), KERNELS + names)

    for task, (rank, kinds, _) in TASKS.items():
        in_every_language = task in ("update", "copy", "dot")
        names = ["C loops", *(BINDINGS + ON_THREADS) * in_every_language]
        for size in BYTES if task == "update" else SIZES:
            rows = [2, draw.randint(3, 7), draw.randint(8, 40), draw.randint(41, 400)]
            for row in rows if size == "cached" or task == "update" else draw.sample(rows, 2):
                # The size is that of all operands together.
                over = (*draw.shape(size, kinds[0], rank - 1, (row * len(kinds),))[:-1], row)
                shapes = [over, *(draw.around(over) for _ in kinds[1:])]
                if len(kinds) == 1:
                    shapes = [draw.around(over)]
                yield f"{task} {size} {text(over)}", partial(case, task, over, shapes, names)
    for size, lengths in ("cached", [2]), ("medium", [2, 3]), ("large", [3, 4]):
        over = tuple(draw.choice(lengths) for _ in range(12))
        shapes = [over, tuple(n + (k > 10 or draw.random() < 0.5) for k, n in enumerate(over))]
        yield (
            f"copy {size} {text(over)}",
            partial(case, "copy", over, shapes, ["C loops (12 deep)"]),
        )


def small_call(task: str, shape: Shape) -> Race:
    x = noise(shape)
    y, z = (corner(noise([length + 1 for length in shape]), shape) for _ in range(2))
    arrays, expected = {
        "copy": ([x, y], y),
        "multiply": ([x, y, z], y * z),
        "sum": ([y], y.sum()),
        "dot": ([x, y], (x * y).sum()),
        "marginal": ([noise((shape[0], 1, *shape[2:])), y], y.sum(1)),
    }[task]
    ours = compiled(["built-in call", "C macro call"], task, arrays, shape)
    spread = [np.broadcast_to(array, shape) for array in arrays]
    return Race(expected, arrays[0], ours + compiled(["C odometer"], task, arrays, shape, spread))


def small_contraction(shape: Shape) -> Race:
    x, y, z = arrays = [noise(shape[::2]), noise(shape[:2]), noise(shape[1:])]
    spread = [np.broadcast_to(array, shape) for array in (x[:, None], y[..., None], z)]
    ours = compiled(["built-in call"], "contract", arrays, shape)
    return Race(y @ z, x, ours + compiled(["C odometer"], "contract", arrays, shape, spread))


def small(draw: Draw) -> Cases:
    """Calls on a few dozen elements"""
    three, five = draw.about(3.5, 3.5, 3.5), tuple(draw.sample([2, 2, 2, 2, 3], 5))
    for shape in (2, 3, 4), draw.about(5, 7), three, five:
        for task in "copy", "multiply", "sum", "dot", "marginal":
            yield f"{task} {text(shape)}", partial(small_call, task, shape)
    for shape in (2, 3, 4), draw.about(4, 4, 4), (6, 4, 6):
        yield f"contract {text(shape)}", partial(small_contraction, shape)
