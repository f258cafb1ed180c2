"""Copy, fill, embed, convert and arithmetic against NumPy."""

import math

import numpy as np
import pytest
from samples import ALL_TYPES, FLOATS, REALS, assert_near, assert_same
from triot import call, sizes


@pytest.mark.parametrize("dtype", ALL_TYPES, ids=str)
def test_copy(samples, dtype):
    for shape in samples.shapes(40):
        src = samples.source(shape, dtype)
        with samples.destination(shape, dtype) as dst:
            call("copy", dst, src, samples.options())
            assert_same(dst, src)


@pytest.mark.parametrize("dtype", ["u1", "u2", "f4", "f8", "V16"])
@pytest.mark.parametrize(
    "shape", [(1031, 1153), (601, 997, 3), (4,) * 10, (2,) * 20], ids=lambda s: f"rank {len(s)}"
)
def test_permute_more_than_fits_in_a_cache(samples, dtype, shape):
    src = samples.values(shape, np.dtype(dtype))
    for axes in (range(len(shape)), np.roll(range(len(shape)), 1), range(len(shape))[::-1]):
        permuted = src.transpose(axes)
        dst = np.zeros(src.size + 1, dtype)[samples.pick((0, 1)) :][: src.size]
        call("copy", dst.reshape(permuted.shape), permuted, None)
        assert dst.tobytes() == permuted.tobytes()


@pytest.mark.parametrize("dtype", ALL_TYPES, ids=str)
def test_fill_and_embed(samples, dtype):
    for shape in samples.shapes(15):
        value = samples.values((), dtype)
        start = [samples.rng.integers(n // 2 + 1) for n in shape]
        window = [
            slice(i, n - samples.rng.integers(n // 3 + 1))
            for i, n in zip(start, shape, strict=True)
        ]
        wanted = np.full(shape, value)
        with samples.destination(shape, dtype) as dst:
            call("fill", dst, value.ctypes.data, samples.options())
            assert_same(dst, wanted)
        wanted[*window, ...] = src = samples.source(wanted[*window, ...].shape, dtype)
        with samples.destination(shape, dtype) as dst:
            call("embed", dst, src, sizes(start), value.ctypes.data, samples.options())
            assert_same(dst, wanted)


def saturate(values, dtype):
    """In Python's numbers, whose comparisons are exact."""
    low, high = np.iinfo(dtype).min, np.iinfo(dtype).max
    flat = [0 if math.isnan(x) else int(min(max(x, low), high)) for x in values.ravel().tolist()]
    return np.array(flat, dtype).reshape(values.shape)


@pytest.mark.parametrize("source_type", REALS, ids=str)
def test_convert(samples, source_type):
    for dtype in REALS:
        for shape in samples.shapes(5, most=2000):
            values = samples.values(shape, source_type, special=True)
            if source_type.kind == "f":
                np.round(values, samples.pick((0, 9)), out=values)
                values *= 2.0 ** samples.rng.choice((0, 7, 8, 15, 16, 31, 32, 63, 64, 200), shape)
            else:
                values >>= samples.rng.integers(8 * values.itemsize, size=shape, dtype=source_type)
            with samples.destination(shape, dtype) as dst:
                call("convert", dst, samples.lay_out(values), samples.options())
                assert_same(
                    dst, values.astype(dtype) if dtype.kind == "f" else saturate(values, dtype)
                )


@pytest.mark.parametrize("dtype", FLOATS, ids=str)
@pytest.mark.parametrize("name", ["add", "subtract", "multiply", "divide"])
def test_arithmetic(samples, dtype, name):
    for shape in samples.shapes(40):
        with samples.destination(shape, dtype) as dst:
            a, b = (
                dst if samples.chance(0.2) else samples.source(shape, dtype, special=True)
                for _ in range(2)
            )
            wanted = getattr(np, name)(a, b)
            call(name, dst, a, b, samples.options())
            assert_same(dst, wanted)


@pytest.mark.parametrize("dtype", FLOATS, ids=str)
def test_scale_and_axpy(samples, dtype):
    for shape in samples.shapes(40):
        x, factor = samples.source(shape, dtype, special=True), samples.pick((0.1, -3.7, 0.0))
        product = x * dtype.type(factor)
        with samples.destination(shape, dtype) as y:
            wanted, tolerance = y + product, np.finfo(dtype).eps * 2 * (abs(y) + abs(product))
            call("axpy", y, factor, x, samples.options())
            assert_near(y, wanted, tolerance)  # The multiplication may be fused.
            call("scale", y, x, factor, samples.options())
            assert_same(y, product)
