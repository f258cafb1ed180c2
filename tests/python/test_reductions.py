"""Sums, norms, extremes, expectations and bounding boxes against NumPy."""

import ctypes as ct
import math

import numpy as np
import pytest
from samples import FLOATS, REALS, assert_near, assert_same, pairwise_error
from triot import CONSTANTS, call, sizes, views

every_float = pytest.mark.parametrize("dtype", FLOATS, ids=str)
every_real = pytest.mark.parametrize("dtype", REALS, ids=str)


def wide(array):
    return array.astype(np.longdouble)


def reductions(samples, dtype, count, **limits):
    """Sources, the axes to reduce, and the shape of the result."""
    for shape in samples.shapes(count, **limits):
        axes = tuple(k for k in range(len(shape)) if samples.chance(0.5))
        kept = sizes(shape)
        call("reduce_shape", kept, len(shape), sizes(shape), len(axes), sizes(axes))
        yield samples.source(shape, dtype, special=True), axes, tuple(kept)


@every_float
def test_reduce_by_sum(samples, dtype):
    for src, axes, kept in reductions(samples, dtype, 200, most=100_000):
        with samples.destination(kept, dtype) as dst:
            call("reduce", dst, src, CONSTANTS["SUM"], samples.options())
            tolerance = pairwise_error(dtype, src.size) * wide(abs(src)).sum(axes, keepdims=True)
            assert_near(dst, wide(src).sum(axes, keepdims=True), tolerance)


@every_float
@pytest.mark.parametrize("how", ["min", "max"])
def test_reduce_by_extreme(samples, dtype, how):
    for src, axes, kept in reductions(samples, dtype, 100, empty=False):
        with samples.destination(kept, dtype) as dst:
            call("reduce", dst, src, CONSTANTS[how.upper()], samples.options())
            assert_same(dst, getattr(np, how)(src, axes, keepdims=True))


@every_float
@pytest.mark.parametrize("p", [1, 1.5, 2, 3, 200, math.inf])
def test_reduce_by_norm(samples, dtype, p):
    for src, axes, kept in reductions(samples, dtype, 25, most=3000):
        if samples.chance(0.5):
            extreme = dtype.type(np.finfo(dtype).max ** samples.pick((-0.8, 0.8)))
            src = samples.lay_out(np.asarray(src * extreme))
        largest = wide(abs(src)).max(axes, keepdims=True, initial=0)
        norm = largest * ((abs(src) / largest) ** p).sum(axes, keepdims=True) ** (
            1 / wide(np.array(p))
        )
        wanted = np.where(np.isfinite(largest) & (largest > 0), norm, largest)
        with samples.destination(kept, dtype) as dst:
            call("reduce_norm", dst, src, p, samples.options())
            assert_near(dst, wanted, pairwise_error(dtype, src.size) * wanted)


@every_float
def test_sum_and_dot(samples, dtype):
    out = ct.c_double()
    for shape in samples.shapes(100, most=100_000):
        a, b = samples.source(shape, dtype, special=True), samples.source(shape, dtype)
        for name, operands, terms in (("sum", [a], wide(a)), ("dot", [a, b], wide(a) * b)):
            call(name, ct.byref(out), *operands, samples.options())
            assert_near(out.value, terms.sum(), pairwise_error(dtype, a.size) * abs(terms).sum())


def test_rounding_errors_do_not_pile_up_along_any_axis(samples):
    """Equal terms round the same way each time, which random ones do not."""
    tenth = np.float32(0.1)
    for shape in [(500_000, 2), (2, 500_000), (30_000, 33), (700, 3, 700), (2,) * 20]:
        src = samples.lay_out(np.full(shape, tenth))
        for parity in (0, 1):
            dst = np.empty([1 if k % 2 == parity else n for k, n in enumerate(shape)], np.float32)
            call("reduce", dst, src, CONSTANTS["SUM"], None)
            terms = src.size // dst.size
            wanted = np.full(dst.shape, terms * float(tenth))
            assert_near(dst, wanted, pairwise_error(np.float32, terms) * wanted)


@every_float
def test_expected_index(samples, dtype):
    for shape in samples.shapes(80, most=10_000):
        weights = [samples.source(shape, dtype) for _ in range(samples.rng.integers(1, 9))]
        out = np.full(len(shape), np.nan)
        call("expected_index", out.ctypes.data, len(weights), views(weights), samples.options())
        product = math.prod(map(wide, weights))
        for got, index in zip(out, np.indices(shape, sparse=True), strict=True):
            tolerance = pairwise_error(np.float64, product.size) * abs(index * product).sum()
            assert_near(got, (index * product).sum(), tolerance)


def first_extreme(src, how):
    """As NumPy's argmin or argmax, except that -0 is less than +0, where NumPy has them equal."""
    place = getattr(np, "arg" + how)(src)
    if src.flat[place] == 0:
        winners = (src == 0) & (np.signbit(src) == (how == "min"))
        place = np.argmax(winners) if winners.any() else place
    return np.unravel_index(place, src.shape)


def check_extreme(src, how, options):
    value, index = np.zeros((), src.dtype), sizes(src.shape)
    call(how, value.ctypes.data, src, options)
    call("arg" + how, index, src, options)
    wanted = first_extreme(src, how)
    assert tuple(index) == wanted
    assert_same(value, src[wanted])
    assert value != 0 or np.signbit(value) == np.signbit(src[wanted])


@every_real
@pytest.mark.parametrize("how", ["min", "max"])
def test_extremes(samples, dtype, how):
    for shape in samples.shapes(25, empty=False):
        check_extreme(samples.source(shape, dtype, special=True), how, samples.options())


@every_float
@pytest.mark.parametrize(("how", "winner"), [("min", -0.0), ("max", 0.0)])
def test_extremes_tell_the_zeros_apart(samples, dtype, how, winner):
    for shape in [(2,), *samples.shapes(25, empty=False)]:
        values = np.full(shape, -winner, dtype)
        values.flat[samples.rng.integers(values.size, size=2)] = winner
        check_extreme(samples.lay_out(values), how, samples.options())


@every_real
def test_bounding_box(samples, dtype):
    for shape in samples.shapes(40, most=10_000):
        values = samples.values(shape, dtype, special=True)
        few = samples.rng.random(shape) * values.size < samples.pick((0.5, 2, 5, 1000))
        src = samples.lay_out(np.where(few | np.isnan(values), values, dtype.type(0)))
        magnitudes = [abs(x) for x in src.ravel().tolist()]
        nonzero = [float(x) for x in magnitudes if x > 0]
        threshold = samples.pick([0.0, 0.0, 0.7, -1.0, math.inf, *nonzero[:3]])
        inside = np.argwhere(np.reshape([not x <= threshold for x in magnitudes], shape))

        found, start, extent = ct.c_bool(), sizes(shape), sizes(shape)
        call("bounding_box", ct.byref(found), start, extent, src, threshold, samples.options())
        assert found.value == (len(inside) > 0)
        if found:
            assert list(start) == list(inside.min(0))
            assert list(extent) == list(inside.max(0) - inside.min(0) + 1)
        else:
            assert not any(start) and not any(extent)
