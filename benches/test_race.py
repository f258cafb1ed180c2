"""The benchmark must refuse a wrong answer."""

from collections.abc import Callable

import numpy as np
import pytest
from race import Race, WrongAnswerError, check, rivals

RIGHT = np.arange(1.0, 5.0)


@pytest.mark.parametrize(
    "wrong",
    [
        lambda: None,
        lambda: RIGHT[::-1],
        lambda: RIGHT[:1],
        lambda: RIGHT + 1e-6,
        lambda: RIGHT * np.nan,
    ],
    ids=["idle", "misplaced", "short", "inexact", "NaN"],
)
def test_a_wrong_answer_after_a_right_one_is_refused(wrong: Callable[[], object]) -> None:
    out = np.zeros(4)
    race = Race(RIGHT, out, rivals({"right": lambda: np.copyto(out, RIGHT), "wrong": wrong}))
    with pytest.raises(WrongAnswerError, match=r"^wrong"):
        check(race)
