"""libtriot.so through ctypes. Prototypes and constants are read from the header."""

import ctypes as ct
import os
import re
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
HEADER = re.sub(r"//.*", "", (ROOT / "include/triot.h").read_text())
CONSTANTS = {k: int(v) for k, v in re.findall(r"#define TRIOT_(\w+) (-?\d+)\n", HEADER)}

DTYPES = {
    np.dtype(kind + str(bits // 8)): CONSTANTS[f"{kind.upper()}{bits}"]
    for kind, widths in (("f", (32, 64)), ("i", (8, 16, 32, 64)), ("u", (8, 16, 32, 64)))
    for bits in widths
} | {np.dtype("c8"): CONSTANTS["COMPLEX_F32"], np.dtype("c16"): CONSTANTS["COMPLEX_F64"]}


class View(ct.Structure):
    _fields_ = (
        ("data", ct.c_void_p),
        ("dtype", ct.c_int32),
        ("flags", ct.c_uint32),
        ("rank", ct.c_size_t),
        ("shape", ct.c_size_t * CONSTANTS["MAX_RANK"]),
        ("strides", ct.c_ssize_t * CONSTANTS["MAX_RANK"]),
    )


class Options(ct.Structure):
    _fields_ = (
        ("size", ct.c_size_t),
        ("flags", ct.c_uint32),
        ("threads", ct.c_uint32),
        ("grain", ct.c_size_t),
        ("executor", ct.c_void_p),
        ("executor_context", ct.c_void_p),
        ("part", ct.c_size_t),
        ("parts", ct.c_size_t),
        ("error", ct.c_void_p),
    )


class Error(Exception):
    """A negative status."""

    def __init__(self, status):
        super().__init__(lib.triot_status_message(status).decode())
        self.status = status


def _ctype(declaration):
    if "*" in declaration:
        return ct.c_char_p if declaration.startswith("const char") else ct.c_void_p
    scalars = {
        "void": None,
        "bool": ct.c_bool,
        "double": ct.c_double,
        "size_t": ct.c_size_t,
        "ptrdiff_t": ct.c_ssize_t,
        "uint32_t": ct.c_uint32,
        **dict.fromkeys(re.findall(r"typedef int32_t (\w+);", HEADER), ct.c_int32),
        "int": ct.c_int,
    }
    return scalars.get(declaration.split()[0], ct.c_void_p)  # All others are callbacks.


def _load():
    library = ct.CDLL(os.environ.get("TRIOT_LIBRARY", str(ROOT / "target/release/libtriot.so")))
    prototype = r"(?m)^(\w[\w *]*[ *])(triot_\w+)\(([^)]*)\);"
    for result, name, parameters in re.findall(prototype, HEADER):
        function = getattr(library, name)
        function.restype = _ctype(result)
        function.argtypes = [_ctype(p.strip()) for p in parameters.split(",") if p != "void"]
    return library


lib = _load()


def call(name, *arguments):
    """Calls triot_NAME and raises on an error. Arrays go as views, and structures by address."""
    converted = [view(a) if isinstance(a, np.ndarray) else a for a in arguments]
    by_address = (ct.byref(a) if isinstance(a, ct.Structure) else a for a in converted)
    status = getattr(lib, "triot_" + name)(*by_address)
    if status < 0:
        raise Error(status)
    return status


def sizes(values):
    return (ct.c_size_t * len(values))(*values)


def offsets(values):
    return (ct.c_ssize_t * len(values))(*values)


def options(**fields):
    return Options(size=ct.sizeof(Options), **fields)


def view(array):
    """A view of an array, which must outlive it."""
    out = View()
    dtype = DTYPES.get(array.dtype, CONSTANTS["OPAQUE_BASE"] + array.itemsize)
    init = "view_init_strided" if array.flags.writeable else "view_init_strided_const"
    call(
        init, out, array.ctypes.data, dtype, array.ndim, sizes(array.shape), offsets(array.strides)
    )
    return out


def views(arrays):
    return (View * len(arrays))(*map(view, arrays))
