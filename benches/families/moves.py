"""Copies that rearrange: of images, and of large arrays of any rank."""

from collections.abc import Callable
from functools import partial
from typing import Any

import cv2
import numpy as np
from contenders import builtin
from inputs import FLOATS, Cases, Draw, Shape, noise, text
from race import Array, Race, kind_of, measure, rivals

# Each move as a view of the image `a`, and as a call of OpenCV that writes `out`.
MOVES: dict[str, tuple[Callable[[Array], Array], Callable[[Array, Array], Any]]] = {
    "transpose": (lambda a: a.swapaxes(0, 1), cv2.transpose),
    "mirror": (lambda a: a[:, ::-1], lambda a, out: cv2.flip(a, 1, out)),
    "turn": (np.rot90, lambda a, out: cv2.rotate(a, cv2.ROTATE_90_COUNTERCLOCKWISE, out)),
    "swap": (lambda a: a[..., 2::-1], lambda a, out: cv2.cvtColor(a, cv2.COLOR_BGR2RGB, out)),
    "pick": (lambda a: a[..., 1], lambda a, out: cv2.extractChannel(a, 1, out)),
    "split": (lambda a: a.transpose(2, 0, 1), lambda a, out: cv2.split(a, list(out))),
    "merge": (lambda a: a.transpose(1, 2, 0), lambda a, out: cv2.merge(list(a), out)),
    "halve": (
        lambda a: a[::2, ::2],
        lambda a, out: cv2.resize(a, out.shape[1::-1], out, interpolation=cv2.INTER_NEAREST),
    ),
}


def copied(view: Array) -> Race:
    out = noise(view.shape, kind_of(view))
    return Race(view, out, builtin("copy", out, view))


def moved(name: str, a: Array) -> Race:
    as_view, opencv = MOVES[name]
    view = as_view(a)
    race = copied(view)
    ways = {"NumPy": partial(np.copyto, race.out, view), "OpenCV": partial(opencv, a, race.out)}
    return race.joined_by(rivals(ways))


def move(draw: Draw) -> Cases:
    """Transposes, mirrors and channels of images"""

    def case(name: str, shape: Shape, kind: str) -> Race:
        return moved(name, noise(shape, kind))

    grey, colour = "transpose mirror turn halve", " ".join(MOVES)
    for names, kind, size, channels in [
        (grey, "u8", "1080p", ()),
        (grey, "f32", "1080p", ()),
        (grey, "u16", "cached", ()),
        ("transpose mirror", "f32", "cached", ()),
        ("transpose mirror", "f64", "large", ()),
        (colour, "u8", "1080p", (3,)),
        (colour, "u8", "cached", (4,)),
        ("mirror swap split merge", draw.choice(("u16", "f32")), "cached", (3,)),
    ]:
        for name in names.split():
            plane = (
                draw.about(1080, 1920)
                if size == "1080p"
                else draw.shape(size, kind, 2, channels)[:2]
            )
            if name == "halve":
                plane = tuple(length // 2 * 2 for length in plane)
            shape = channels + plane if name == "merge" else plane + channels
            yield f"{name} {kind} {size} {text(shape)}", partial(case, name, shape, kind)


def permutation(shape: Shape, kind: str, order: list[int]) -> Race:
    """NumPy takes many times as long, so the mark is twice the time of a plain copy."""
    a = noise(shape, kind)
    race = copied(a.transpose(order))
    copy = partial(np.copyto, race.out.reshape(shape), a)
    return race.joined_by(measure("two calls of memcpy", lambda: (copy(), copy()), "rival"))


def permute(draw: Draw) -> Cases:
    """Permutations of large arrays of rank 2 to 8"""
    for rank in 2, 3, 3, 4, 4, 5, 6, 6, 8:
        kind = draw.choice((*FLOATS, *FLOATS, "u16"))
        shape, order = draw.shape("large", kind, rank), list(range(rank))
        while order == sorted(order):
            draw.shuffle(order)
        name = f"{kind} large {text(shape)} to {','.join(map(str, order))}"
        yield name, partial(permutation, shape, kind, order)
