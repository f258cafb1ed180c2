"""Random shapes, layouts, values and options."""

from contextlib import contextmanager

import numpy as np
from triot import DTYPES, options

FLOATS = [np.dtype("f4"), np.dtype("f8")]
REALS = [dtype for dtype in DTYPES if dtype.kind != "c"]
ALL_TYPES = [*DTYPES, *(np.dtype(f"V{size}") for size in (1, 2, 3, 8, 12, 40))]
# Around the widths of vectors and tiles.
LENGTHS = sorted({max(1, 2**power + step) for power in range(12) for step in (-1, 0, 1)})


class Samples:
    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)

    def pick(self, choices):
        return choices[self.rng.integers(len(choices))]

    def chance(self, probability):
        return self.rng.random() < probability

    def shapes(self, count, most=30_000, empty=True, ranks=32):
        """Mostly low ranks with long axes, and some high ranks with short ones."""
        for _ in range(count):
            rank = self.rng.integers(ranks + 1) if self.chance(0.25) else self.pick((1, 2, 2, 3, 4))
            shape, room = [], most
            for _ in range(rank):
                lengths = LENGTHS if rank <= 4 else (1, 2, 2, 3, 4)
                shape.append(self.pick([n for n in lengths if n <= room]))
                room //= shape[-1]
            if empty and rank and self.chance(0.03):
                shape[0] = 0
            yield tuple(int(n) for n in self.rng.permutation(shape))

    def values(self, shape, dtype, special=False):
        """Ordinary floats, or any bits of another type. Special values are rare, and then few."""
        if dtype.kind == "f":
            values = np.array(self.rng.standard_normal(shape), dtype)
            rare = (np.nan, np.inf, -np.inf, 0.0, -0.0)
        else:
            data = self.rng.bytes(int(np.prod(shape)) * dtype.itemsize)
            values = np.frombuffer(data, dtype).reshape(shape).copy()
            rare = (np.iinfo(dtype).min, np.iinfo(dtype).max, 0) if special else ()
        while special and values.size and self.chance(0.5):
            values.reshape(-1)[self.rng.integers(values.size)] = self.pick(rare)
        return values

    def lay_out(self, values):
        """A copy of `values` inside a buffer of random bytes, which is the copy's `base`."""
        axes = range(values.ndim)
        order = self.pick((axes, axes, axes[::-1], self.rng.permutation(values.ndim)))
        gaps, flips = self.pick((0, 0, 0.3)), self.pick((0, 0, 0.5))
        strides, span = [0] * values.ndim, 1
        first = margin = int(self.rng.integers(17))
        for depth, axis in enumerate(reversed(order)):
            stride = span + (self.pick((1, 3, span)) if depth < 4 and self.chance(gaps) else 0)
            reach = stride * max(values.shape[axis] - 1, 0)
            if self.chance(flips):
                stride, first = -stride, first + reach
            strides[axis], span = stride * values.itemsize, span + reach
        size = (span + 2 * margin) * values.itemsize
        buffer = self.rng.integers(256, size=size, dtype=np.uint8)
        array = np.ndarray(values.shape, values.dtype, buffer, first * values.itemsize, strides)
        array[...] = values
        return array

    def source(self, shape, dtype, special=False):
        """A read-only array, now and then repeated along some axes."""
        repeats = self.pick((0, 0, 0, 0, 0.4))
        stored = tuple(1 if self.chance(repeats) else n for n in shape)
        return np.broadcast_to(self.lay_out(self.values(stored, dtype, special)), shape)

    @contextmanager
    def destination(self, shape, dtype):
        """An array to write. The bytes around and between its elements must not change."""
        array = self.lay_out(self.values(shape, dtype))
        elements, buffer = array.copy(), array.base.copy()
        yield array
        array[...] = elements
        assert np.array_equal(array.base, buffer)

    def options(self):
        threaded = options(threads=self.pick((2, 3, 64)), grain=self.pick((1, 100, 5000)))
        return threaded if self.chance(0.25) else None


def assert_same(got, wanted):
    """Equal values, with NaN equal to NaN; or equal bytes, for types that triot only moves."""
    wanted = np.asarray(wanted)
    assert (got.shape, got.dtype) == (wanted.shape, wanted.dtype)
    if got.dtype.kind in "cV":
        assert got.tobytes() == wanted.tobytes()
    else:
        np.testing.assert_array_equal(got, wanted)


def assert_near(got, wanted, tolerance):
    """Within a tolerance for each element. What is not finite must be the same."""
    got, wanted = np.asarray(got), np.asarray(wanted)
    assert got.shape == wanted.shape
    finite = np.isfinite(wanted)
    np.testing.assert_array_equal(got[~finite], wanted[~finite])
    assert np.all((np.abs(got - wanted) <= tolerance)[finite])


def pairwise_error(dtype, terms):
    """A bound on the error of a sum, relative to the sum of magnitudes."""
    return np.finfo(dtype).eps * (8 + np.log2(max(terms, 1)))
