"""Convolution and correlation against SciPy, and other semirings against NumPy."""

import math

import numpy as np
import pytest
import scipy.signal
from samples import FLOATS, LENGTHS, assert_near, assert_same, pairwise_error
from triot import CONSTANTS, call, options, sizes

pytestmark = [
    pytest.mark.parametrize("dtype", FLOATS, ids=str),
    pytest.mark.parametrize("mode", ["full", "same", "valid"]),
]


def leaving_out(identity):
    """Adds a value and a weight, unless the weight is one that leaves its place out."""
    return lambda value, weight: np.where(weight == identity, identity, value + weight)


# As numpy.pad calls them.
PADDINGS = {"WRAP": "wrap", "NEAREST": "edge", "REFLECT": "symmetric", "MIRROR": "reflect"}
SEMIRINGS = {
    "SUM_PRODUCT": (np.add, 0, np.multiply),
    "MAX_PRODUCT": (np.maximum, -np.inf, np.multiply),
    "MAX_PLUS": (np.maximum, -np.inf, leaving_out(-np.inf)),
    "MIN_PLUS": (np.minimum, np.inf, leaving_out(np.inf)),
    "LOG_SUM_EXP": (np.logaddexp, -np.inf, np.add),
}


def shape_pairs(samples, mode, count):
    """Either may be the longer one on each axis, as far as the mode allows."""
    for a in samples.shapes(count, most=3000, empty=False, ranks=7):
        b, room = [], min(200, 60_000 // math.prod(a))
        for n in samples.rng.permutation(len(a)):
            longest = min(room, a[n]) if mode == "valid" else room
            b.append((n, samples.pick([length for length in LENGTHS if length <= longest])))
            room //= b[-1][1]
        pair = (a, tuple(length for _, length in sorted(b)))
        yield pair[:: samples.pick((1, -1))]


def run(samples, name, a, b, mode, *how, flags=0):
    shape, mode = sizes(a.shape), CONSTANTS[mode.upper()]
    call("convolve_shape", shape, a.ndim, sizes(a.shape), sizes(b.shape), mode)
    with samples.destination(tuple(shape), a.dtype) as dst:
        chosen = samples.options()
        if flags:
            chosen = chosen or options()
            chosen.flags = flags
        call(name, dst, a, b, mode, *how, chosen)
        return dst.copy()


@pytest.mark.parametrize("name", ["convolve", "correlate"])
def test_against_scipy(samples, dtype, mode, name):
    def scipy_result(a, b):
        return getattr(scipy.signal, name)(np.array(a, float), np.array(b, float), mode, "direct")

    for shapes in shape_pairs(samples, mode, 20):
        a, b = (samples.source(shape, dtype) for shape in shapes)
        terms = min(a.size, b.size)
        error = pairwise_error(dtype, terms) + terms * np.finfo(float).eps  # SciPy's own.
        tolerance = error * scipy_result(abs(a), abs(b))
        assert_near(run(samples, name, a, b, mode), scipy_result(a, b), tolerance)


def centre(full, shape):
    start = [(m - n) // 2 for m, n in zip(full.shape, shape, strict=True)]
    return full[*map(slice, start, np.add(start, shape)), ...]


def shifted_products(a, b, combine, identity, shape, times=np.multiply):
    """SciPy multiplies by its padding, so it is no oracle for infinities."""
    small, large = sorted((a, b), key=np.size)
    full = np.full([m + n - 1 for m, n in zip(a.shape, b.shape, strict=True)], identity, a.dtype)
    for index in np.ndindex(small.shape):
        window = full[*map(slice, index, np.add(index, large.shape)), ...]
        terms = times(a, b[index]) if small is b else times(a[index], b)
        combine(window, terms, out=window)
    return centre(full, shape)


def test_max_product(samples, dtype, mode):
    for shapes in shape_pairs(samples, mode, 30):
        a, b = (samples.source(shape, dtype, special=samples.chance(0.3)) for shape in shapes)
        got = run(samples, "max_convolve", a, b, mode)
        assert_same(got, shifted_products(a, b, np.maximum, -np.inf, got.shape))


def test_infinities_and_nan_reach_only_their_own_results(samples, dtype, mode):
    for shapes in shape_pairs(samples, mode, 30):
        whole = (np.round(samples.values(shape, dtype, special=True) * 9) for shape in shapes)
        a, b = (samples.lay_out(np.asarray(values)) for values in whole)
        got = run(samples, "convolve", a, b, mode)
        assert_same(got, shifted_products(a, b, np.add, 0, got.shape))


def continued(a, b, border):
    """`a` as far as `b` can reach. It grows alike at both ends, so the centre stays."""
    if border == "NONE" or a.ndim == 0:
        return np.array(a, float)
    return np.pad(np.array(a, float), [(n - 1, n - 1) for n in b.shape], PADDINGS[border])


@pytest.mark.parametrize("semiring", SEMIRINGS)
def test_semirings_and_borders(samples, dtype, mode, semiring):
    combine, identity, times = SEMIRINGS[semiring]
    for shapes in shape_pairs(samples, mode, 12):
        border = samples.pick(["NONE", *PADDINGS])
        if border != "NONE" and math.prod(shapes[1]) > 200:
            shapes = shapes[::-1]
        whole = (np.round(samples.values(shape, dtype, special=True) * 9) for shape in shapes)
        a, b = (samples.lay_out(np.asarray(values)) for values in whole)
        how = CONSTANTS[semiring], CONSTANTS["BORDER_" + border]
        got = run(samples, "convolve_with", a, b, mode, *how)
        operands = continued(a, b, border), np.array(b, float)
        wanted = shifted_products(*operands, combine, identity, got.shape, times)
        assert_near(got, wanted, 1000 * np.finfo(dtype).eps if semiring == "LOG_SUM_EXP" else 0)


@pytest.mark.parametrize("border", ["NONE", *PADDINGS])
def test_with_an_fft_allowed(samples, dtype, mode, border):
    for sides in [(20_000, 2000), (120, 40), (24, 12), (9, 6)]:
        rank = round(math.log(15_000, sides[0]))
        shapes = (samples.rng.integers(side * 0.8, side, rank, endpoint=True) for side in sides)
        a, b = (samples.source(tuple(shape), dtype) for shape in shapes)
        how = CONSTANTS["SUM_PRODUCT"], CONSTANTS["BORDER_" + border]
        got = run(samples, "convolve_with", a, b, mode, *how, flags=CONSTANTS["ALLOW_FFT"])
        full = scipy.signal.fftconvolve(continued(a, b, border), np.array(b, float))
        assert_near(got, centre(full, got.shape), 30 * np.finfo(dtype).eps * abs(full).max())
