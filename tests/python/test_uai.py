"""The inference example, against brute force."""

import itertools
import math
import os
import subprocess

import numpy as np
import pytest


@pytest.fixture
def uai(tmp_path):
    def run(model, evidence=None):
        paths = []
        for name, text in ("model.uai", model), ("model.evid", evidence):
            if text is not None:
                (tmp_path / name).write_text(text)
                paths.append(name)
        program = os.environ["TRIOT_UAI"]
        return subprocess.run([program, *paths], cwd=tmp_path, capture_output=True, text=True)

    return run


def lines_of(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def model_text(states, factors):
    scopes = [[len(scope), *scope] for scope, _ in factors]
    tables = [[table.size, *table.ravel().tolist()] for _, table in factors]
    return lines_of([["MARKOV"], [len(states)], states, [len(factors)], *scopes, *tables])


def answers(result):
    assert result.returncode == 0, result.stderr
    return [
        [float(x) for x in line.partition(":")[2].split()] for line in result.stdout.splitlines()
    ]


@pytest.mark.parametrize("seed", range(60))
def test_small_models_agree_with_the_joint_table(uai, seed):
    rng = np.random.default_rng(seed)
    states = rng.integers(1, 5, rng.integers(1, 9)).tolist()
    factors, joint = [], np.ones(states)
    for _ in range(rng.choice([0, 3, 8, 40])):
        scope = rng.permutation(len(states))[: rng.integers(0, 4)].tolist()
        shape = [states[v] for v in scope]
        table = np.asarray(rng.random(shape) * (rng.random(shape) > 0.03))
        factors.append((scope, table))
        joint = np.einsum(joint, range(joint.ndim), table, scope, range(joint.ndim))
    seen = {v: int(rng.integers(n)) for v, n in enumerate(states) if rng.random() < 0.25}
    for v, state in seen.items():
        np.moveaxis(joint, v, 0)[np.arange(states[v]) != state] = 0

    result = uai(model_text(states, factors), lines_of([[len(seen)], *seen.items()]))
    [logarithm], *marginals, best = answers(result)
    if joint.sum() == 0:
        assert logarithm == -math.inf and "impossible" in result.stdout
        return
    assert logarithm == pytest.approx(math.log(joint.sum()), abs=1e-11)
    assert len(marginals) == len(states)
    for v, marginal in enumerate(marginals):
        assert marginal == pytest.approx(np.einsum(joint, range(joint.ndim), [v]) / joint.sum())
    assert joint[tuple(map(int, best))] == pytest.approx(joint.max(), rel=1e-12, abs=0)


def test_a_probability_below_the_range_of_doubles(uai):
    children = range(1, 2001)
    factors = [([0, v], np.array([[0.25, 0.75], [0.25, 0.75]])) for v in children]
    evidence = lines_of([[len(children)], *([v, 0] for v in children)])
    [logarithm], first, *_ = answers(uai(model_text([2] * 2001, factors), evidence))
    assert (logarithm, first) == (pytest.approx(math.log(2) + 2000 * math.log(0.25)), [0.5, 0.5])


GOOD = "BAYES\n2\n2 2\n2\n1 0\n2 0 1\n2 0.5 0.5\n4\n0.1 0.9\n0.3 0.7\n"


@pytest.mark.parametrize(
    "model, evidence, place",
    [
        ("", None, "model.uai:1:"),
        (GOOD.replace("BAYES", "BAYS"), None, "model.uai:1:"),
        (GOOD.replace("2 2\n", "2 0\n"), None, "model.uai:3:"),
        (GOOD.replace("1 0\n", "1 2\n"), None, "model.uai:5:"),
        (GOOD.replace("2 0 1", "2 1 1"), None, "model.uai:6:"),
        (GOOD.replace("\n4\n", "\n5\n"), None, "model.uai:8:"),
        (GOOD.replace("0.9", "-0.9"), None, "model.uai:9:"),
        (GOOD.replace("0.3", "nan"), None, "model.uai:10:"),
        (GOOD.replace(" 0.7", ""), None, "model.uai:10:"),
        (GOOD + "1\n", None, "model.uai:11:"),
        (GOOD, "1\n0 2\n", "model.evid:2:"),
        (GOOD, "2\n0 1\n0 0\n", "model.evid:3:"),
    ],
)
def test_a_damaged_file_gets_a_message_with_the_line(uai, model, evidence, place):
    result = uai(model, evidence)
    assert (result.returncode, result.stdout) == (1, "") and result.stderr.startswith(place)


@pytest.mark.parametrize("variables, states", [(14, 10), (41, 2)])
def test_a_model_too_large_for_memory_is_refused_with_its_size(uai, variables, states):
    pairs = itertools.combinations(range(variables), 2)
    result = uai(model_text([states] * variables, [(p, np.ones((states, states))) for p in pairs]))
    assert result.returncode == 1 and result.stderr.endswith(" GiB\n"), result.stderr
    largest_table = 8 * states ** (variables - 1) / 2**30
    assert 0.99 <= float(result.stderr.split()[-2]) / largest_table < 8
