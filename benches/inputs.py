"""Shapes drawn from a seed, and arrays of noise."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np
from race import Array, Race

Shape = tuple[int, ...]
# A name, and a function that makes the arrays, which is called only if the case is picked.
Cases = Iterator[tuple[str, Callable[[], Race]]]

# The bytes of a case's main array: within most second caches, within most third ones, and beyond.
BYTES = {"cached": 200_000, "medium": 4_000_000, "large": 64_000_000}
SIZES = "cached", "large"
FLOATS = "f32", "f64"
PERIOD = 1_000_003  # of the noise


def dtype(name: str) -> np.dtype[np.generic]:
    """The type that Rust calls `name`."""
    return np.dtype(f"{name[0]}{int(name[1:]) // 8}")


def text(shape: Sequence[int]) -> str:
    return "x".join(map(str, shape))


class Draw(random.Random):
    def about(self, *lengths: float) -> Shape:
        """Each length, give or take a quarter."""
        return tuple(max(1, round(length * 1.25 ** self.uniform(-1, 1))) for length in lengths)

    def shape(self, size: str, kind: str, rank: int, last: Shape = ()) -> Shape:
        """`rank` similar lengths and then `last`, of about that size."""
        count = BYTES[size] / dtype(kind).itemsize / math.prod(last)
        return self.about(*[count ** (1 / rank)] * rank) + last

    def around(self, shape: Shape) -> Shape:
        """A shape that is longer on every axis."""
        return tuple(length + self.randint(1, 1 + length // 3) for length in shape)


@cache
def _period(kind: str) -> Array:
    values = np.random.default_rng(0).uniform(1 / 64, 1, PERIOD)
    return (values if kind in FLOATS else 120 * values).astype(dtype(kind))


_starts = random.Random(0)


def noise(shape: Sequence[int], kind: str = "f64") -> Array:
    """Floats between 0 and 1, or integers below 120, in pages as `malloc` gives them."""
    flat = np.frombuffer(bytearray(math.prod(shape) * dtype(kind).itemsize), dtype(kind))
    done, start = 0, _starts.randrange(PERIOD)
    while done < flat.size:
        part = _period(kind)[start:][: flat.size - done]
        flat[done : done + part.size] = part
        done, start = done + part.size, 0
    return flat.reshape(shape)


def corner(array: Array, shape: Shape) -> Array:
    return array[tuple(slice(length) for length in shape)]


def laid_out(shape: Shape, kind: str, layout: str) -> Array:
    if layout == "window":
        return noise([length + 3 for length in shape], kind)[(slice(1, -2),) * len(shape)]
    return noise(shape[::-1], kind).T if layout == "column-major" else noise(shape, kind)
