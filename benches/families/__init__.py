"""What is measured. A family is a generator of cases, and its docstring says what they do."""

from collections.abc import Callable

from inputs import Cases, Draw

from .along import along
from .arithmetic import elementwise
from .contractions import contraction
from .convolutions import convolve
from .fixed import named, paper, sweep
from .kernels import kernel, small
from .moves import move, permute
from .reductions import axis, whole

Family = Callable[[Draw], Cases]

SEEDED: list[Family] = [
    kernel,
    along,
    small,
    whole,
    axis,
    elementwise,
    move,
    permute,
    convolve,
    contraction,
]
FIXED: list[Family] = [paper, named]
ON_REQUEST: list[Family] = [sweep]
