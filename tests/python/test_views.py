"""View operations and the overlap test against NumPy's own."""

import ctypes as ct

import numpy as np
import pytest
from samples import REALS
from triot import CONSTANTS, Error, call, sizes, view


def window(samples, a):
    start = [samples.rng.integers(n) for n in a.shape]
    end = [samples.rng.integers(i, n) + 1 for i, n in zip(start, a.shape, strict=True)]
    wanted = a[*map(slice, start, end), ...]
    return wanted, sizes(start), sizes(wanted.shape)


def slice_(samples, a):
    axis, step = samples.rng.integers(a.ndim), samples.pick((-3, -1, 1, 2, 5))
    start = samples.rng.integers(a.shape[axis])
    wanted = a[*[slice(None)] * axis, start::step]
    return wanted, axis, start, wanted.shape[axis], step


def select(samples, a):
    axis = samples.rng.integers(a.ndim)
    index = samples.rng.integers(a.shape[axis])
    return a[*[slice(None)] * axis, index, ...], axis, index


def permute(samples, a):
    axes = samples.rng.permutation(a.ndim)
    return a.transpose(axes), sizes(axes)


def transpose(samples, a):
    return (a.T,)


def flip(samples, a):
    axis = samples.rng.integers(a.ndim)
    return np.flip(a, axis), axis


def broadcast(samples, a):
    shape = [2, *(samples.pick((1, 3)) if n == 1 else n for n in a.shape)]
    return np.broadcast_to(a, shape), len(shape), sizes(shape)


def insert_axis(samples, a):
    axis = samples.rng.integers(a.ndim + 1)
    return np.expand_dims(a, axis), axis


def squeeze(samples, a):
    return (a.squeeze(),)


OPERATIONS = [window, slice_, select, permute, transpose, flip, broadcast, insert_axis, squeeze]


def assert_describes(got, array):
    assert (got.data, tuple(got.shape[: got.rank])) == (array.ctypes.data, array.shape)
    for axis, length in enumerate(array.shape):
        assert length == 1 or got.strides[axis] == array.strides[axis]


def test_chains_of_view_operations(samples):
    for shape in samples.shapes(200, most=2000, empty=False, ranks=12):
        array = samples.source(shape, samples.pick(REALS))
        got = view(array)
        for _ in range(6):
            operation = samples.pick(OPERATIONS) if array.ndim else insert_axis
            array, *arguments = operation(samples, array)
            call("view_" + operation.__name__.rstrip("_"), got, got, *arguments)
            assert_describes(got, array)


def test_reshape_needs_a_copy_exactly_when_numpy_does(samples):
    outcomes = set()
    for _ in range(300):
        factors = samples.rng.choice((1, 2, 3), 6)
        old, new = (
            [part.prod() for part in np.split(factors, np.sort(samples.rng.integers(7, size=3)))]
            for _ in range(2)
        )
        array = samples.source(old, np.dtype("i2"))
        got, wanted = view(array), array.reshape(new)
        outcomes.add(in_place := np.may_share_memory(array, wanted))
        if in_place:
            call("view_reshape", got, got, len(new), sizes(new))
            assert_describes(got, wanted)
        else:
            with pytest.raises(Error, match="needs a copy"):
                call("view_reshape", got, got, len(new), sizes(new))
    assert outcomes == {True, False}


def test_overlap(samples):
    outcomes, relation = set(), ct.c_int32()
    for shape in samples.shapes(300, empty=False, ranks=8):
        a = b = samples.lay_out(np.zeros(shape, samples.pick(REALS)))
        for _ in range(3 if shape else 0):
            a, b = (samples.pick((slice_, slice_, permute, window))(samples, x)[0] for x in (a, b))
        call("view_overlap", ct.byref(relation), a, b)
        outcomes.add(shared := np.shares_memory(a, b))
        assert (relation.value != CONSTANTS["DISJOINT"]) == shared
    assert outcomes == {True, False}
