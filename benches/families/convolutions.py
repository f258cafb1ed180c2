"""Filters and morphology on images, and full convolutions. triot may use an FFT, as rivals do."""

from collections.abc import Callable
from functools import partial
from typing import Any

import cv2
import numpy as np
from contenders import builtin, triot
from inputs import Cases, Draw, Shape, noise, text
from race import Array, Race, rivals
from scipy import signal, special  # type: ignore[import-untyped]

FFT = triot.CONSTANTS["ALLOW_FFT"]
BORDERS = {
    "none": cv2.BORDER_CONSTANT,
    "wrap": cv2.BORDER_WRAP,
    "nearest": cv2.BORDER_REPLICATE,
    "reflect": cv2.BORDER_REFLECT,
    "mirror": cv2.BORDER_REFLECT_101,
}


def filtered(shape: Shape, taps: Shape, kind: str, border: str = "none") -> Race:
    out, image, weights = noise(shape, kind), noise(shape, kind), noise(taps, kind)
    spread = weights.reshape(taps + (1,) * (len(shape) - 2))
    if border == "none":
        ours = builtin("convolve", out, image, spread, "SAME", flags=FFT)
    else:
        how = "SAME", "SUM_PRODUCT", f"BORDER_{border.upper()}"
        ours = builtin("convolve_with", out, image, spread, *how, flags=FFT)
    down, across = (side // 2 for side in taps)
    pad = partial(cv2.copyMakeBorder, image, down, down, across, across, BORDERS[border])
    opencv = partial(cv2.filter2D, ddepth=-1, kernel=np.flip(weights).copy())
    padded, inside = pad(), np.s_[down : down + shape[0], across : across + shape[1]]
    larger = np.empty_like(padded)

    def rival() -> Any:
        if border == "wrap":  # OpenCV's filters refuse it.
            return opencv(pad(dst=padded), dst=larger)[inside]
        return opencv(image, dst=out, borderType=BORDERS[border])

    return Race(opencv(padded.astype(float))[inside], out, ours + rivals({"OpenCV": rival}))


def morphed(shape: Shape, name: str, form: str, side: int) -> Race:
    """With a flat structuring element, the only kind that OpenCV has."""
    out, image = noise(shape, "f32"), noise(shape, "f32")
    element = cv2.getStructuringElement(getattr(cv2, f"MORPH_{form.upper()}"), (side, side))
    semiring, absent = {"dilate": ("MAX_PLUS", -np.inf), "erode": ("MIN_PLUS", np.inf)}[name]
    weights = np.where(element, 0, absent).astype(image.dtype)
    ours = builtin("convolve_with", out, image, weights, "SAME", semiring, "BORDER_NONE")
    opencv = partial(getattr(cv2, name), image, element)
    return Race(opencv(), out, ours + rivals({"OpenCV": partial(opencv, dst=out)}))


def in_semiring(first: int, second: int, semiring: str) -> Race:
    """A full convolution that no FFT does. NumPy makes all terms, and reduces them."""
    a, b = noise((first,), "f64"), noise((second,), "f64")
    name, total, absent = {
        "MIN_PLUS": ("NumPy", np.min, np.inf),
        "LOG_SUM_EXP": ("SciPy logsumexp", special.logsumexp, -np.inf),
    }[semiring]
    padded = np.pad(a, second - 1, constant_values=absent)
    shifted = np.lib.stride_tricks.sliding_window_view(padded, first + second - 1)

    def rival() -> Any:
        return total(shifted + b[::-1, None], axis=0)

    out = noise((first + second - 1,), "f64")
    ours = builtin("convolve_with", out, a, b, "FULL", semiring, "BORDER_NONE")
    return Race(rival(), out, ours + rivals({name: rival}))


def volume_filtered(shape: Shape, taps: Shape) -> Race:
    out, volume, weights = noise(shape, "f32"), noise(shape, "f32"), noise(taps, "f32")
    opencv = partial(cv2.filter2D, ddepth=-1, borderType=cv2.BORDER_CONSTANT)

    def by_planes() -> None:
        out[...] = 0
        for offset, layer in enumerate(np.flip(weights).copy(), -(taps[0] // 2)):
            for z in range(max(0, -offset), min(shape[0], shape[0] - offset)):
                out[z] += opencv(volume[z + offset], kernel=layer)

    fft = partial(signal.fftconvolve, in2=weights, mode="same")
    ours = builtin("convolve", out, volume, weights, "SAME", flags=FFT)
    others = rivals({"OpenCV": by_planes, "SciPy FFT": partial(fft, volume)})
    return Race(
        signal.fftconvolve(volume.astype(float), weights.astype(float), "same"), out, ours + others
    )


def in_python(a: Array, b: Array) -> dict[str, Callable[[], Any]]:
    ways: dict[str, Callable[[], Any]] = {"SciPy FFT": partial(signal.fftconvolve, a, b)}
    if a.size > 4 * b.size:
        ways["SciPy overlap-add"] = partial(signal.oaconvolve, a, b)
    if a.ndim == 1 and a.size * b.size < 1e8:
        ways["NumPy"] = partial(np.convolve, a, b)
    return ways


def full(first: Shape, second: Shape, kind: str) -> Race:
    a, b = noise(first, kind), noise(second, kind)
    expected = signal.fftconvolve(a.astype(float), b.astype(float))
    out = noise(expected.shape, kind)
    ours = builtin("convolve", out, a, b, "FULL", flags=FFT)
    return Race(expected, out, ours + rivals(in_python(a, b)))


def convolve(draw: Draw) -> Cases:
    """Filters, morphology and full convolutions"""

    def case(
        size: str, shape: Shape, taps: Shape, kind: str = "f32", border: str = "none"
    ) -> Cases:
        name = f"filter {kind} {size} {text(shape)} by {text(taps)}, border {border}"
        yield name, partial(filtered, shape, taps, kind, border)

    medium, wide = (2 * draw.randint(*halves) + 1 for halves in ((3, 7), (12, 35)))
    for taps in (3, 3), (5, 5), (medium, medium), (wide, wide), (1, medium), (medium, 1):
        yield from case("720p", draw.about(720, 1280), taps)
    yield from case("720p", draw.about(720, 1280), (3, 3), "f64")
    for channels, side in (3, 3), (4, 5):
        yield from case("720p", (*draw.about(720, 1280), channels), (side, side))
    for side in 3, 7:
        yield from case("cached", draw.about(96, 96), (side, side))
    for border in list(BORDERS)[1:]:
        yield from case("720p", draw.about(720, 1280), (5, 5), border=border)
    shape = draw.about(32, 32, 48)
    yield f"filter f32 cached {text(shape)} by 3x3x3", partial(volume_filtered, shape, (3, 3, 3))
    for size, kind, *lengths in [
        ("cached", "f64", [20_000], [4]),
        ("cached", "f32", [30_000], [30]),
        ("cached", "f64", [300], [300]),
        ("cached", "f64", [3000], [3000]),
        ("long", "f64", [300_000], [600]),
        ("long", "f64", [40_000], [40_000]),
        ("cached", "f64", [200, 10], [200, 10]),
        ("wide", "f32", [128, 128], [128, 128]),
        ("wide", "f64", [20] * 3, [20] * 3),
        ("cached", "f64", [4] * 5, [4] * 5),
    ]:
        first, second = (draw.about(*some) for some in lengths)
        name = f"full {kind} {size} {text(first)} by {text(second)}"
        yield name, partial(full, first, second, kind)
    for name, form, side in ("dilate", "rect", 3), ("erode", "ellipse", medium):
        shape = draw.about(720, 1280)
        label = f"{name} f32 720p {text(shape)} by {form} {side}x{side}"
        yield label, partial(morphed, shape, name, form, side)
    for semiring in "MIN_PLUS", "LOG_SUM_EXP":
        long, short = draw.about(2000, 100)
        label = f"{semiring.lower().replace('_', '-')} f64 cached {long} by {short}"
        yield label, partial(in_semiring, long, short, semiring)
