"""NumPy's own DLPack export as a view, and a view through NumPy's own import."""

import ctypes as ct

import numpy as np
import pytest
from triot import CONSTANTS, DTYPES, Error, View, call, view

capsule_pointer = ct.PYFUNCTYPE(ct.c_void_p, ct.py_object, ct.c_char_p)(
    ("PyCapsule_GetPointer", ct.pythonapi)
)
new_capsule = ct.PYFUNCTYPE(ct.py_object, ct.c_void_p, ct.c_char_p, ct.c_void_p)(
    ("PyCapsule_New", ct.pythonapi)
)

# The suffix of triot's functions, the capsule's name, and the version to ask NumPy for.
PLAIN = ("", b"dltensor", None)
VERSIONED = ("_versioned", b"dltensor_versioned", (1, 0))

LAYOUTS = {
    "dense": lambda a: a,
    "transposed": lambda a: a.transpose(2, 0, 1),
    "stepped": lambda a: a[1:, ::-2, 1::3],
    "unit axes": lambda a: a[:1, None, :, 2:3],
    "rank 0": lambda a: a[1, 2, 3, ...],
    "empty": lambda a: a[:, :0],
}

every_struct = pytest.mark.parametrize("struct", [PLAIN, VERSIONED], ids=["plain", "versioned"])
every_layout = pytest.mark.parametrize("layout", LAYOUTS)


def sample(dtype, layout):
    return LAYOUTS[layout](np.arange(60).reshape(3, 4, 5).astype(dtype))


def imported(array, struct):
    suffix, name, version = struct
    capsule, out = array.__dlpack__(max_version=version), View()
    call("view_from_dlpack" + suffix, out, capsule_pointer(capsule, name))
    return out


class Exported:
    """A view as a DLPack producer. It must outlive the arrays that are made from it."""

    def __init__(self, source, struct):
        suffix, self.name, _ = struct
        # Zeros, so that a plain DLTensor is a DLManagedTensor with no deleter.
        self.struct, self.shape, self.strides = ((ct.c_int64 * 32)() for _ in range(3))
        call("view_to_dlpack" + suffix, self.struct, self.shape, self.strides, source)

    def __dlpack__(self, **_):
        return new_capsule(self.struct, self.name, None)

    def __dlpack_device__(self):
        return (1, 0)


@every_struct
@every_layout
def test_import(struct, layout):
    for dtype in [*DTYPES, np.dtype("f2"), np.dtype("?")]:
        array = sample(dtype, layout)
        source, copy = imported(array, struct), np.zeros(array.shape, dtype)
        assert array.size == 0 or source.data == array.ctypes.data
        call("copy", copy, source, None)
        assert np.array_equal(copy, array), dtype


@every_struct
@every_layout
def test_export(struct, layout):
    for dtype in DTYPES:
        array = sample(dtype, layout)
        producer = Exported(view(array), struct)
        taken = np.from_dlpack(producer)
        assert taken.dtype == dtype and np.array_equal(taken, array)
        assert array.size == 0 or taken.ctypes.data == array.ctypes.data
        del taken


def test_writing_reaches_numpy():
    array = np.zeros((2, 3))
    call("fill", imported(array[:, ::2], VERSIONED), ct.byref(ct.c_double(7)), None)
    assert array.tolist() == [[7, 0, 7], [7, 0, 7]]


def test_read_only_goes_both_ways():
    source = imported(np.broadcast_to(row := np.arange(3.0), (2, 3)), VERSIONED)
    with pytest.raises(Error) as error:
        call("copy", source, np.zeros((2, 3)), None)
    assert error.value.status == CONSTANTS["ERROR_READ_ONLY"]

    producer = Exported(source, VERSIONED)
    taken = np.from_dlpack(producer)
    assert not taken.flags.writeable and np.array_equal(taken, [row, row])
    del taken
