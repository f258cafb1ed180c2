"""The manual's recipe for dilation and erosion, against SciPy."""

import numpy as np
import pytest
import scipy.ndimage
from triot import CONSTANTS, call


def slide(image, weights, semiring):
    out = np.empty_like(image)
    how = (CONSTANTS[name] for name in ("SAME", semiring, "BORDER_REFLECT"))
    call("convolve_with", out, image, weights, *how, None)
    return out


@pytest.mark.parametrize("shape", [(1, 2), (2, 2), (4, 3), (3, 6), (5, 5)], ids=str)
def test_even_and_odd_footprints(shape):
    rng = np.random.default_rng(shape)
    image, heights = rng.random((20, 90)), rng.random(shape)
    footprint = rng.random(shape) < 0.7
    footprint[0, 0] = True
    image[rng.random(image.shape) < 0.01] = np.inf
    odd = [(0, 1 - length % 2) for length in shape]
    weights = np.pad(np.where(footprint, heights, -np.inf), odd, constant_values=-np.inf)
    how = {"footprint": footprint, "structure": heights}

    eroded = slide(image, -np.flip(weights), "MIN_PLUS")
    np.testing.assert_array_equal(eroded, scipy.ndimage.grey_erosion(image, **how))
    dilated = slide(image, weights, "MAX_PLUS")
    np.testing.assert_array_equal(dilated, scipy.ndimage.grey_dilation(image, **how))
    opened = slide(eroded, weights, "MAX_PLUS")
    np.testing.assert_array_equal(opened, scipy.ndimage.grey_opening(image, **how))
