"""NumPy and SciPy as contenders, in a process of their own that the harness drives.

Usage: numpy_worker.py TASK SHAPE SHAPE SHAPE, with shapes like 4x3, or - for none. It prints the
methods that it has for the task. Then it answers "METHOD 0" with the digest of that method's
result, and "METHOD N" with the seconds that N calls take.
"""

import math
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy  # type: ignore[import-untyped]

Array = np.ndarray[Any, Any]
Methods = dict[str, Callable[[], object]]


def repeat(period: Array, count: int) -> Array:
    return np.tile(period, count // period.size + 1)[:count]


def make_array(task: str, number: int, shape: tuple[int, ...]) -> Array:
    """The same contents as the harness gives its own arrays."""
    digits = (np.arange(61) + 17 * number) % 61
    floats = (-(1 + digits) / 64).astype(np.float32 if task == "filter" else float)
    period = digits.astype(np.uint8) if task == "planar" else floats
    return repeat(period, math.prod(shape)).reshape(shape)


def methods_for(task: str, x: Array, y: Array, z: Array) -> Methods:
    corner = tuple(slice(length) for length in x.shape)
    axes = list(range(x.ndim))
    reduced = tuple(axis for axis in axes if x.shape[axis] == 1)
    scratch = np.empty_like(x)

    def update() -> None:
        np.multiply(y[corner], x, out=scratch)
        np.subtract(scratch, z[corner], out=scratch)
        np.add(x, scratch, out=x)

    def expect() -> None:
        rest = x
        for axis, length in enumerate(x.shape):
            y[axis] = np.arange(length) @ rest.reshape(length, -1).sum(axis=1)
            rest = rest.sum(axis=0)

    table: dict[str, Methods] = {
        "copy": {"numpy": lambda: np.copyto(x, y[corner])},
        "dot": {"numpy": lambda: float(np.einsum(x, axes, y[corner], axes, []))},
        "update": {"numpy": update},
        "expect": {"numpy": expect},
        "reverse": {"numpy": lambda: np.copyto(x, y.T)},
        "planar": {"numpy": lambda: np.copyto(x, np.moveaxis(y, -1, 0))},
        "marginal": {"numpy": lambda: np.sum(y, axis=reduced, keepdims=True, out=x)},
        "convolve": {
            "direct": lambda: np.copyto(x, scipy.signal.convolve(y, z, method="direct")),
            "fft": lambda: np.copyto(x, scipy.signal.fftconvolve(y, z)),
        },
        "filter": {
            "ndimage": lambda: scipy.ndimage.convolve(y, z, output=x, mode="constant"),
            "fft": lambda: np.copyto(x, scipy.signal.fftconvolve(y, z, mode="same")),
        },
    }
    return table[task]


def main() -> None:
    task = sys.argv[1]
    shapes = [() if text == "-" else tuple(map(int, text.split("x"))) for text in sys.argv[2:]]
    arrays = [make_array(task, number, shape) for number, shape in enumerate(shapes)]
    written = 1 if task == "expect" else 0
    methods = methods_for(task, *arrays)
    print(*methods, flush=True)
    for line in sys.stdin:
        name, calls = line.split()
        method = methods[name]
        if calls == "0":
            arrays[written][...] = make_array(task, written, shapes[written])
            returned = method()
            values = arrays[written].ravel().astype(float)
            digest = values @ repeat(np.arange(1.0, 14.0), values.size)
            print(returned if task == "dot" else digest, flush=True)
            continue
        start = time.perf_counter()
        for _ in range(int(calls)):
            method()
        print(time.perf_counter() - start, flush=True)


if __name__ == "__main__":
    main()
