"""The test trends against their formulas in exact arithmetic."""

import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import pywt
from numpy.testing import assert_allclose, assert_array_equal

import haarlab as hl
from haarlab import signals

TRENDS = [getattr(signals, name) for name in signals.__all__]


def f(x):
    if x < Fraction(1, 2):
        return 1.5 + x
    return 0.1 if x < Fraction(2, 3) else 0.1 + 3 * math.sqrt(x - Fraction(2, 3))


def g(x):
    return float(10 * x - math.floor(10 * x)) if x < Fraction(7, 10) else 0.5


@pytest.mark.parametrize(("trend", "formula"), [(signals.f, f), (signals.g, g)])
def test_f_and_g_are_those_of_section_5_1(trend, formula):
    for n in [*range(1, 61), 490, 500]:
        assert_allclose(trend(n), [formula(Fraction(t, n)) for t in range(1, n + 1)], atol=1e-14)


def test_reference_total_variations():
    assert hl.total_variation(signals.f(500)) == pytest.approx(4.126051, abs=5e-7)
    assert hl.total_variation(signals.g(500)) == pytest.approx(13.2)


@pytest.mark.parametrize("trend", [signals.blocks, signals.heavisine])
def test_donoho_johnstone_trends_are_those_of_pywavelets(trend):
    n = 1021  # a prime, so that no point falls on a jump
    assert_allclose(trend(n), pywt.data.demo_signal(trend.__name__, n), atol=1e-10)


@pytest.mark.parametrize("n", [100, 300, 1000])
def test_a_point_on_a_jump_does_not_split_it(n):
    assert np.count_nonzero(np.diff(signals.blocks(n))) == 11


def test_steps():
    assert signals.steps(4).tolist() == [0, 0, 1, 1]
    assert signals.steps(4, at=[1, 0.5, 0, 0.6], heights=[9, 2, 1, 3]).tolist() == [1, 1, 6, 6]
    assert signals.steps(3, at=[]).tolist() == [0, 0, 0]


def test_ramp():
    assert_allclose(signals.ramp(5), [0.2, 0.4, 0.6, 0.8, 1])
    assert_allclose(signals.ramp(5, start=0.3, stop=0.7), [0, 0.25, 0.75, 1, 1])


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("n", [1, 2, 97, 97.0, np.int8(97), np.uint8(97)], ids=repr)
def test_every_trend_gives_n_floats(trend, n):
    m = trend(n)
    assert (m.shape, m.dtype) == ((int(n),), np.float64)
    assert np.isfinite(m).all()
    assert_array_equal(m, trend(int(n)))


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("n", [0, -1, 2.5, "5", np.linspace(0, 1, 3), 10**12], ids=repr)
def test_bad_n(trend, n):
    with pytest.raises((TypeError, ValueError), match=r"^n must be a whole number"):
        trend(n)


@pytest.mark.parametrize(
    ("trend", "options", "name"),
    [
        (signals.steps, {"at": 1.5}, "at"),
        (signals.steps, {"at": np.nan}, "at"),
        (signals.steps, {"at": [0.2, 0.4], "heights": [1, 2, 3]}, "heights"),
        (signals.ramp, {"start": 0.5, "stop": 0.5}, "stop"),
    ],
)
def test_bad_options(trend, options, name):
    with pytest.raises(ValueError, match=f"^{name} "):
        trend(10, **options)


def test_total_variation():
    assert hl.total_variation([5]) == 0
    assert hl.total_variation(np.uint8([200, 0, 255])) == 455
    assert hl.total_variation(pd.DataFrame({"m": [0, 2, 1]})) == 3
    assert hl.total_variation([[0, 2, 1], [1, 1, 1]]).tolist() == [3, 0]


@pytest.mark.parametrize("m", [[], 3, [1, np.nan], [1, np.inf], np.ones((4, 1))], ids=str)
def test_total_variation_refuses_what_is_not_a_series(m):
    with pytest.raises(ValueError, match=r"^m "):
        hl.total_variation(m)
