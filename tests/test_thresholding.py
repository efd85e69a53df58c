"""The three rules against their formulas, PyWavelets and (3.5); the thresholds t_{n,j}."""

import numpy as np
import pandas as pd
import pytest
import pywt
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import haarlab as hl

every_rule = pytest.mark.parametrize("rule", [hl.soft, hl.hard, hl.garrote])


@every_rule
def test_rules_are_those_of_pywavelets(rule):
    y = np.random.default_rng(0).normal(size=(3, 200))
    assert_allclose(rule(y, 0.8), pywt.threshold(y, 0.8, rule.__name__), atol=1e-15)


@every_rule
@settings(max_examples=100)
@given(y=st.floats(-1e300, 1e300), t=st.floats(0, 1e300))
def test_rules_satisfy_3_5(rule, y, t):
    value = rule(y, t)
    if abs(y) < t:
        assert value == 0
    assert abs(value - y) <= t + np.spacing(abs(y))
    assert rule(-y, t) == -value
    assert abs(hl.soft(y, t)) - np.spacing(abs(y)) <= abs(value) <= abs(hl.hard(y, t))


def test_soft_minimises_the_l1_penalised_square():
    beta = np.linspace(-4, 4, 8001)
    for y in (-3, -0.7, 0.2, 1.25):
        best = beta[((beta - y) ** 2 + 2 * 0.7 * np.abs(beta)).argmin()]
        assert hl.soft(y, 0.7) == pytest.approx(best, abs=1e-9)


def test_only_hard_keeps_a_tie():
    assert_array_equal(hl.hard([-0.3, 0.3, np.nextafter(0.3, 0)], 0.3), [-0.3, 0.3, 0])
    assert_array_equal(hl.soft([-0.3, 0.3], 0.3), [0, 0])
    assert_array_equal(hl.garrote([-0.3, 0.3], 0.3), [0, 0])


@every_rule
def test_a_zero_threshold_changes_nothing(rule):
    y = [0, -2, 5e-324, 1e308]
    assert_array_equal(rule(y, 0), y)


@every_rule
def test_rules_keep_the_form_of_y(rule):
    y = pd.Series([-4.0, 0.5, 2.0], index=list("abc"), name="y")
    expected = rule(y.to_numpy(), 1)
    pd.testing.assert_series_equal(rule(y, 1), pd.Series(expected, y.index, name="y"))
    assert isinstance(rule(-4, 1), float)
    assert_array_equal(rule(y.to_numpy(), [[1], [0]]), [expected, y])
    assert_array_equal(rule(np.int8([-128, 127]), np.uint8(200)), [0, 0])
    assert y.tolist() == [-4, 0.5, 2]


@every_rule
@pytest.mark.parametrize(
    ("y", "t", "message"),
    [
        ([1, 2], -1, "t must be at least 0, got -1"),
        ([1, 2], np.nan, "t has 1 missing"),
        ([1, 2], [1, 2, 3], "t must be one number or match"),
        ([1, np.nan], 1, "y has 1 missing"),
        ([1, np.inf], 1, "y has 1 infinite"),
        ([1j], 1, "y must hold real numbers"),
    ],
)
def test_bad_arguments_of_rules(rule, y, t, message):
    with pytest.raises((TypeError, ValueError), match=message):
        rule(y, t)


@pytest.mark.parametrize("n", [1, 2, 3, 8, 9, 122, 500, 512, 513, 10**6])
def test_thresholds_are_those_of_section_4_2(n):
    levels = [j for j in range(30) if 2**j < n]
    expected = [0.3 * n ** (-2 / 3) * 2 ** (j / 2) if 8**j >= n else 0 for j in levels]
    assert_allclose(hl.thresholds(n, 0.3), expected, rtol=1e-14)


def test_thresholds_are_exact_at_powers_of_two():
    assert hl.thresholds(64, 1)[[2, 4]].tolist() == [1 / 8, 1 / 4]


@pytest.mark.parametrize(("n", "K", "name"), [(0, 1, "n"), (8, -1, "K"), (8, np.nan, "K")])
def test_bad_arguments_of_thresholds(n, K, name):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        hl.thresholds(n, K)
