import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import lsq_linear

import haarlab as hl


def assert_optimal(y, m, weight, tolerance=1e-9):
    """The necessary and sufficient conditions for a minimum of the convex objective."""
    running, steps = np.cumsum(y - m), np.diff(m)
    assert abs(running[-1]) <= tolerance
    assert np.all(np.abs(running) <= weight + tolerance)
    moves = np.abs(steps) > tolerance
    np.testing.assert_allclose(
        running[:-1][moves], -weight * np.sign(steps[moves]), rtol=0, atol=tolerance
    )


@settings(max_examples=300, deadline=None, derandomize=True)
@given(
    st.lists(st.integers(-3, 3) | st.floats(-100, 100), min_size=1, max_size=40),
    st.sampled_from([0, 1e-300, 1e-17, 0.5, 1, 2]) | st.floats(0, 300),
)
def test_optimality_conditions(y, weight):
    assert_optimal(np.array(y, dtype=float), hl.tv_denoise(y, weight=weight), weight)


@pytest.mark.parametrize("trend", [hl.signals.f, hl.signals.blocks, hl.signals.ramp])
@pytest.mark.parametrize("sd", [0, 0.3])
@pytest.mark.parametrize("weight", [0.01, 1, 100])
def test_optimality_on_long_series(trend, sd, weight):
    y = trend(5003) + sd * np.random.default_rng(0).standard_t(3, 5003)
    assert_optimal(y, hl.tv_denoise(y, weight=weight), weight, tolerance=1e-8)


def test_agrees_with_the_dual_problem():
    y = np.random.default_rng(1).normal(size=30).cumsum()
    differences = np.diff(np.eye(30), axis=0).T
    dual = lsq_linear(differences, y, bounds=(-1.5, 1.5), method="bvls").x
    np.testing.assert_allclose(hl.tv_denoise(y, weight=1.5), y - differences @ dual, atol=1e-9)


def test_extreme_weights():
    y = np.array([0.1, 3, 2, 8, 7])
    np.testing.assert_array_equal(hl.tv_denoise(y, weight=0), y)
    np.testing.assert_allclose(hl.tv_denoise(y, weight=1e300), y.mean())
    np.testing.assert_array_equal(hl.tv_denoise([0.1] * 7, weight=1), 0.1)


def test_a_large_offset_costs_no_digits():
    y = np.random.default_rng(2).normal(size=2000) + 1e12
    expected = hl.tv_denoise(y - 1e12, weight=2)
    np.testing.assert_allclose(hl.tv_denoise(y, weight=2) - 1e12, expected, atol=np.spacing(1e12))


def test_a_batch_is_its_series():
    y = np.random.default_rng(3).normal(size=(20, 3, 2)).T
    y.flags.writeable = False
    fit = hl.tv_denoise(y, weight=1)
    for row in np.ndindex(2, 3):
        assert_optimal(y[row], fit[row], 1)


def test_series_in_any_order_and_with_gaps():
    y = pd.Series([7, 8, np.nan, 2, 3, 1], index=[6, 5, 4, 3, 2, 1], name="level")
    expected = pd.Series([7, 7, 7, 2.5, 2.5, 2], index=y.index, name="level")
    pd.testing.assert_series_equal(hl.tv_denoise(y, weight=1, nan_policy="omit"), expected)
    with pytest.raises(ValueError, match=r"1 missing value.*nan_policy"):
        hl.tv_denoise(y, weight=1)


@pytest.mark.parametrize("weight", [-1, np.nan, np.inf, "auto", None, [1, 2]])
def test_a_bad_weight_is_named(weight):
    with pytest.raises((TypeError, ValueError), match="weight"):
        hl.tv_denoise([1, 2], weight=weight)
