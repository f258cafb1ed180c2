"""The contenders that are not Python: triot's built-in operations, and those in plugins/."""

import ctypes as ct
import importlib
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from race import THREADS, Array, Contender, Role, repeater

# The tests' binding, which reads prototypes and constants from the header.
sys.path.append(str(Path(__file__).parents[1] / "tests/python"))
triot: Any = importlib.import_module("triot")

LEVELS = "baseline", "avx2", "avx512"
# For each name: the plug-in, the prefix of its functions, the role, and whom it is set against.
COMPILED: dict[str, tuple[str, str, Role, str]] = {
    "Rust closure": ("closures", "closure", "triot", ""),
    "Rust closure" + THREADS: ("closures", "parallel", "triot", "Rust closure"),
    "C macro": ("triot", "c_macro", "triot", ""),
    "C macro" + THREADS: ("triot", "c_macro", "triot", "C macro"),
    "C lane kernel": ("triot", "c_lanes", "triot", ""),
    "C lane kernel" + THREADS: ("triot", "c_lanes", "triot", "C lane kernel"),
    "C callback per element": ("triot", "c_callback", "triot", ""),
    "Fortran kernel": ("fortran", "fortran_kernel", "triot", "gfortran"),
    "Go kernel": ("go", "go_kernel", "triot", "Go loops"),
    "built-in": ("triot", "c_builtin", "triot", ""),
    "built-in" + THREADS: ("triot", "c_builtin", "triot", "built-in"),
    "built-in from Rust": ("closures", "rust_builtin", "triot", ""),
    "built-in from Fortran": ("fortran", "fortran_builtin", "triot", "built-in"),
    "built-in from Go": ("go", "go_builtin", "triot", "built-in"),
    "built-in call": ("triot", "small", "triot", ""),
    "C macro call": ("triot", "small_macro", "triot", ""),
    "C loops": ("triot", "loops", "rival", ""),
    "C loops (12 deep)": ("triot", "deep_loops", "rival", ""),
    "C loops (constant extents)": ("triot", "constant", "yardstick", ""),
    "C odometer": ("triot", "odometer", "rival", ""),
    "gfortran": ("fortran", "gfortran", "yardstick", ""),
    "Go loops": ("go", "go_loops", "yardstick", ""),
    "tuple iteration": ("triot", "tuple", "rival", ""),
    "tuple iteration (fixed rank)": ("triot", "fixed_tuple", "rival", ""),
    "reindexing": ("triot", "reindex", "rival", ""),
    "reindexing (powers of 2)": ("triot", "shifts", "rival", ""),
    "ndarray IxDyn": ("rust", "ndarray", "rival", ""),
    "ndarray (fixed rank)": ("rust", "fixed_ndarray", "rival", ""),
    "strided-kernel": ("rust", "strided", "rival", ""),
    "tropical-gemm": ("rust", "tropical", "rival", ""),
    "boost::multi_array": ("boost", "boost", "rival", ""),
    "Eigen Tensor": ("eigen", "eigen", "rival", ""),
    "xtensor": ("xtensor", "xtensor", "rival", ""),
}

left_out: set[str] = set()
_barred: set[str] = set()
_bare = ct.PyDLL(triot.lib._name, ct.RTLD_GLOBAL)  # The C plug-in finds triot here.


class Problem(ct.Structure):
    """That of plugins/problem.h."""

    _fields_ = (
        ("rank", ct.c_size_t),
        ("shape", ct.c_size_t * 32 * 8),
        ("data", ct.c_void_p * 8),
        ("over", ct.c_size_t * 32),
        ("threads", ct.c_size_t),
        ("views", ct.c_void_p),
    )


@cache
def plugin(name: str) -> ct.CDLL | None:
    path = Path(os.environ["TRIOT_PLUGINS"], name + ".so")
    return ct.CDLL(str(path)) if path.exists() and name not in _barred else None


def set_level(level: str) -> None:
    triot.call("set_cpu_level", LEVELS.index(level))
    if closures := plugin("closures"):
        closures.set_level(ct.c_size_t(LEVELS.index(level)))
    _barred.update(("fortran", "go", "rust"))  # They are built for the processor's best.


def compiled(
    names: Iterable[str],
    task: str,
    arrays: Sequence[Array],
    over: Sequence[int] = (),
    views: Sequence[Array] = (),
) -> list[Contender]:
    """Those of `names` that do the task. A loop in C repeats them."""
    found, own = [], plugin("triot")
    assert own, "run `make plugins` first"
    for name in names:
        library, prefix, role, against = COMPILED[name]
        if not (function := getattr(plugin(library), f"{prefix}_{task}", None)):
            if not hasattr(plugin(library), f"{prefix}_copy"):
                left_out.add(name)
            continue
        problem = Problem(rank=len(over or arrays[0].shape), threads=1 + name.endswith(THREADS))
        problem.over[: problem.rank] = over or arrays[0].shape
        problem.data[:] = [a.ctypes.data for a in (*arrays, *[arrays[0]] * 8)][:8]
        for k, array in enumerate(arrays):
            problem.shape[k][: problem.rank] = array.shape + (1,) * (problem.rank - array.ndim)
        problem.lent = arrays, triot.views(views or arrays)
        problem.views = ct.addressof(problem.lent[1])
        function.restype = ct.c_double
        own.repeat.argtypes = ct.c_void_p, ct.c_void_p, ct.c_size_t
        repeat = partial(own.repeat, function, ct.byref(problem))
        answer = partial(_answer, function, problem, task in ("dot", "sum"))
        found.append(Contender(name, role, repeat, answer, against))
    return found


def _answer(function: Callable[[Any], float], problem: Problem, returns: bool) -> float | None:
    number = function(ct.byref(problem))
    return number if returns else None


def pointer(array: Array) -> ct.c_void_p:
    return array.ctypes.data_as(ct.c_void_p)


def builtin(name: str, *arguments: Any, flags: int = 0) -> list[Contender]:
    """triot_NAME, on one thread and on two. An array goes as a view, and a string as a constant."""
    return builtins(name, [arguments], flags)


def builtins(name: str, calls: Sequence[Sequence[Any]], flags: int = 0) -> list[Contender]:
    """As `builtin`, for several calls in a row."""
    function = getattr(triot.lib, "triot_" + name)

    def convert(argument: Any) -> Any:
        if isinstance(argument, np.ndarray):
            return ct.byref(triot.view(argument))
        if isinstance(argument, list):
            return triot.views(argument)
        return triot.CONSTANTS[argument] if isinstance(argument, str) else argument

    def on(threads: int, label: str, against: str) -> Contender:
        options = ct.byref(triot.options(threads=threads, flags=flags))
        steps = [bound(function, [*map(convert, call), options]) for call in calls]

        def answer() -> None:
            # Naming the calls here also keeps their arrays alive, which views do not.
            for step, _ in zip(steps, calls, strict=True):
                if status := step():
                    raise triot.Error(status)

        return Contender(label, "triot", repeater(in_a_row(steps)), answer, against)

    return [on(1, "built-in", ""), on(2, "built-in" + THREADS, "built-in")]


def bound(function: Any, arguments: list[Any]) -> Callable[[], Any]:
    """Converts the arguments once, and keeps Python's lock, to make each call cheap."""
    ready = [kind.from_param(a) for kind, a in zip(function.argtypes, arguments, strict=True)]
    return partial(_bare[function.__name__], *ready)


def in_a_row(steps: Sequence[Callable[[], Any]]) -> Callable[[], Any]:
    return steps[0] if len(steps) == 1 else lambda: [step() for step in steps][-1]
