"""The kernel smoother against reference values and its O(n^2) definition; Scott's rule."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import haarlab as hl
from haarlab import smoothers

KERNELS = {"rectangular": lambda u: 1.0 * (np.abs(u) <= 1), "epanechnikov": lambda u: 1 - u**2}
every_kernel = pytest.mark.parametrize("kernel", KERNELS)


def by_definition(y, x, b, kernel, at=None):
    u = np.subtract.outer(x if at is None else at, x) / b
    weights = np.maximum(KERNELS[kernel](u), 0)
    return y @ weights.T / weights.sum(axis=1)


@pytest.mark.parametrize(
    ("kernel", "expected"),
    [
        ("rectangular", [2, 2.75, 3, 3.6, 3, 4, 3.75, 3.666667]),
        (
            "epanechnikov",
            [1.918567, 2.368545, 3.106383, 3.706383, 3.691489, 3.361702, 3.485915, 3.856678],
        ),
    ],
)
def test_reference_values(kernel, expected):
    fit = hl.nadaraya_watson([1, 3, 2, 5, 4, 4, 0, 7], bandwidth=0.3, kernel=kernel)
    assert_allclose(fit, expected, atol=5e-7)


@every_kernel
@settings(max_examples=80)
@given(n=st.integers(2, 120), log_b=st.floats(-4, 4), decimals=st.sampled_from([0, 1, 9]))
def test_smoother_is_its_definition_on_uneven_and_tied_points(kernel, n, log_b, decimals):
    rng = np.random.default_rng(n)
    x, y = rng.standard_t(2, n).round(decimals), rng.normal(size=(2, n))
    b = np.pi * 10**log_b  # never a distance between two points
    fit = hl.nadaraya_watson(y, x, bandwidth=b, kernel=kernel)
    assert_allclose(fit, by_definition(y, x, b, kernel), atol=1e-10)


@every_kernel
@pytest.mark.parametrize("n", [7, 64, 128, 129, 300])
@pytest.mark.parametrize("b", [0.011, 0.3, 50])
def test_windows_that_reach_across_pieces(kernel, n, b, monkeypatch):
    monkeypatch.setattr(smoothers, "_PIECE", 8)
    rng = np.random.default_rng(n)
    x, y = rng.standard_t(2, n), rng.normal(size=(3, 2, n))
    fit = hl.nadaraya_watson(y, x, bandwidth=b, kernel=kernel)
    assert_allclose(fit, by_definition(y, x, b, kernel), atol=1e-10)


@every_kernel
@pytest.mark.parametrize("n", [10, 49, 500])
def test_a_point_on_the_edge_of_the_window_always_counts(kernel, n):
    y, t = np.random.default_rng(n).normal(size=n), np.arange(n)
    for width in (1, 3, 7):
        expected = by_definition(y, t, width, kernel)  # in whole numbers nothing is rounded
        for x, b in [(None, width / n), (2000 + t / 12, width / 12)]:
            fit = hl.nadaraya_watson(y, x, bandwidth=b, kernel=kernel)
            assert_allclose(fit, expected, atol=1e-9)


@every_kernel
@pytest.mark.parametrize("b", [2.5, 5000.5])
def test_long_series_far_from_zero(kernel, b):
    x = 1.7e9 + np.arange(200_000)
    y = hl.signals.blocks(len(x)) + np.random.default_rng(0).normal(size=len(x))
    some = [0, 1, 77_777, 150_001, -2, -1]
    fit = hl.nadaraya_watson(y, x, bandwidth=b, kernel=kernel)
    assert_allclose(fit[some], by_definition(y, x, b, kernel, at=x[some]), atol=1e-8)


@every_kernel
def test_extreme_bandwidths_give_the_data_and_their_mean(kernel):
    y = np.random.default_rng(0).normal(size=30)
    assert_allclose(hl.nadaraya_watson(y, bandwidth=1e-300, kernel=kernel), y)
    assert_allclose(hl.nadaraya_watson(y, bandwidth=1e300, kernel=kernel), y.mean())


@pytest.mark.parametrize(
    "bandwidth", [2.5, dt.timedelta(hours=60), np.timedelta64(60, "h"), pd.Timedelta("60h")]
)
def test_for_dates_a_bandwidth_is_a_duration_or_days(bandwidth):
    days, y = np.array([0, 1, 2, 4, 7, 8]), np.array([1.0, 3, 2, 8, 7, 0])
    fit = hl.nadaraya_watson(y, np.datetime64("2020-02-27") + days, bandwidth=bandwidth)
    assert_allclose(fit, by_definition(y, days, 2.5, "epanechnikov"))


@pytest.mark.parametrize(("kernel", "b"), [("rectangular", 0.145082), ("epanechnikov", 0.184582)])
def test_scotts_rule_at_the_papers_n_is_the_default(kernel, b):
    x, y = hl.signals.grid(500), hl.signals.f(500)
    assert hl.scott_bandwidth(x, kernel=kernel) == pytest.approx(b, abs=5e-7)
    assert_allclose(hl.nadaraya_watson(y, kernel=kernel), by_definition(y, x, b, kernel), atol=1e-5)


def test_scotts_rule_takes_the_smaller_spread():
    x = np.random.default_rng(0).standard_cauchy(200)
    assert hl.scott_bandwidth(x) == pytest.approx(2.213804 * stats.iqr(x) / 1.349 * 200**-0.2)
    tied = np.array([0] * 9 + [1])  # its interquartile range is zero
    assert hl.scott_bandwidth(tied) == pytest.approx(2.213804 * tied.std(ddof=1) * 10**-0.2)


def test_scotts_rule_is_in_days_for_dates():
    weekly = pd.date_range("2020", periods=30, freq="7D")
    assert hl.scott_bandwidth(weekly) == pytest.approx(7 * hl.scott_bandwidth(range(30)))


@pytest.mark.parametrize("x", [[], [1], [2, 2], np.eye(3), [1, np.nan], ["a", "b"]], ids=str)
def test_scotts_rule_refuses_points_without_a_spread(x):
    with pytest.raises((TypeError, ValueError), match=r"^x "):
        hl.scott_bandwidth(x)


@pytest.mark.parametrize("bandwidth", [0, -1, np.nan, np.inf, "silverman", None, dt.timedelta(1)])
def test_bad_bandwidth(bandwidth):
    with pytest.raises((TypeError, ValueError), match=r"^bandwidth "):
        hl.nadaraya_watson([1, 2, 3], bandwidth=bandwidth)


def test_bad_kernel():
    with pytest.raises(ValueError, match=r"kernel must be one of .*'gaussian'"):
        hl.nadaraya_watson([1, 2, 3], kernel="gaussian")
