import numpy as np
from triot import call


def test_transpose():
    src = np.arange(6.0).reshape(2, 3)
    dst = np.empty((3, 2))
    call("copy", dst, src.T, None)
    assert np.array_equal(dst, src.T)
