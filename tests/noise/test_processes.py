"""The processes against brute-force sums over their weights, and against simulation."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, stats

from haarlab.noise import AR1, Gaussian, MovingAverage, Pareto, StudentT, ThreePoint

PROCESSES = [
    AR1(0.7, Gaussian(0.1)),
    AR1(-0.9, StudentT(10)),
    AR1(0.95, Pareto(10)),
    AR1(0, StudentT(10)),
    MovingAverage([1, -0.5, 0.25], StudentT(10)),
    MovingAverage([2], Pareto(10)),
]
every_process = pytest.mark.parametrize("noise", PROCESSES, ids=repr)


def brute_force(weights, variance, cumulant):
    """The sums of (A2)(ii) and (iii) at a time s that is far enough from both ends."""
    pad = np.zeros(2 * len(weights) - 2)
    W = linalg.toeplitz(np.r_[weights[-1], pad], np.r_[weights[::-1], pad])  # eps = W eta
    s = W[len(weights) - 1]
    covariances = variance * W @ s
    cumulants = cumulant * np.einsum("i,ti,ui,vi->tuv", s, W, W, W, optimize=True)
    return np.abs(covariances).sum(), np.abs(cumulants).sum()


T6 = (1.5, 6.75)  # the variance and fourth cumulant of Student's t with 6 degrees of freedom


@pytest.mark.parametrize("a", [-0.5, 0, 0.2, 0.5])
def test_C1_and_C2_of_ar1_are_the_sums_of_A2(a):
    noise = AR1(a, StudentT(6))
    assert_allclose([noise.C1, noise.C2], brute_force(a ** np.arange(25), *T6), rtol=1e-6)


@settings(max_examples=40)
@given(st.lists(st.integers(-9, 9), min_size=1, max_size=6).filter(any))
def test_C1_and_C2_of_a_moving_average_are_the_sums_of_A2(weights):
    noise = MovingAverage(weights, StudentT(6))
    assert_allclose([noise.C1, noise.C2], brute_force(weights, *T6))


def test_the_noise_of_section_5_1():
    noise = AR1(0.7, Gaussian(0.1))
    assert_allclose([noise.sd, math.sqrt(noise.C1), noise.C2], [0.1 / math.sqrt(0.51), 1 / 3, 0])


@every_process
def test_draws_have_the_stated_covariances_from_the_first_value_on(noise):
    eps = noise.sample((10_000, 5), rng=0)
    products = eps[:, :, np.newaxis] * eps[:, np.newaxis, :]
    expected = noise.autocovariance(np.subtract.outer(range(5), range(5)))
    assert (np.abs(products.mean(axis=0) - expected) < 4.5 * stats.sem(products)).all()
    assert noise.variance == pytest.approx(expected[0, 0])


def test_the_first_value_has_the_stationary_law_and_not_just_its_variance():
    eps = AR1(0.8, Pareto(4)).sample((5000, 60), rng=0)
    assert stats.ks_2samp(eps[:, 0], eps[:, -1]).pvalue > 1e-4


def test_draws_follow_their_recursions():
    law = StudentT(5)
    eta = law.sample((3, 40), rng=0)
    ar = AR1(-0.6, law).sample((3, 40), rng=0)
    assert_allclose(ar[:, 1:] + 0.6 * ar[:, :-1], eta[:, 1:], atol=1e-13)
    ma = MovingAverage([2, -1], law).sample((3, 39), rng=0)
    assert_allclose(ma, 2 * eta[:, 1:] - eta[:, :-1], atol=1e-13)


def test_one_seed_gives_nearby_draws_for_nearby_a():
    one, other = (AR1(a, StudentT(5)).sample((4, 50), rng=0) for a in (0.7, 0.71))
    assert np.abs(one - other).max() < 0.3


@every_process
def test_with_sd_sets_the_marginal_sd(noise):
    scaled = noise.with_sd(3)
    assert scaled.sd == pytest.approx(3)
    assert_allclose(scaled.sample(20, rng=0), noise.sample(20, rng=0) * 3 / noise.sd)


@every_process
def test_shapes_and_pickling(noise):
    copy = pickle.loads(pickle.dumps(noise))
    assert (copy, hash(copy)) == (noise, hash(noise))
    for shape in [(), (1,), (7,), (2, 3, 4), (3, 0)]:
        assert noise.sample(shape).shape == shape
        assert_array_equal(copy.sample(shape, rng=1), noise.sample(shape, rng=1))


@pytest.mark.parametrize(
    "make", [lambda law: AR1(-0.1, law), lambda law: MovingAverage([1, -1], law)]
)
def test_a_process_inherits_infinite_moments(make):
    assert make(StudentT(5)).broken_assumptions == ()
    noise = make(Pareto(4))
    assert math.isfinite(noise.C1)
    assert math.isinf(noise.C2)
    assert noise.broken_assumptions == ("(A2)(iii): the fourth moment is infinite",)
    wild = make(StudentT(2))
    assert [wild.variance, wild.C1, wild.C2, wild.autocovariance(1)] == [math.inf] * 4


def test_a_covariance_that_does_not_exist_is_infinite_at_every_lag():
    assert AR1(0.1, StudentT(2)).autocovariance(1000) == math.inf


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: AR1(1), "a must be .*above -1 and below 1, got 1"),
        (lambda: AR1(-1), "a must be .*above -1 and below 1, got -1"),
        (lambda: AR1(math.nan), "a must be finite"),
        (lambda: AR1(0.5, 0.1), r"innovations must be .*Gaussian\(0.1\)"),
        (lambda: AR1(0.5, ThreePoint(0.1)), "innovations must be a law with a density"),
        (lambda: MovingAverage([1], AR1(0.5)), "innovations must be"),
        (lambda: MovingAverage([]), "weights must be a list"),
        (lambda: MovingAverage(0.5), "weights must be a list"),
        (lambda: MovingAverage([0, 1e-200]), "largest of .weights."),
        (lambda: MovingAverage([1, math.inf]), "weights has 1 infinite"),
        (lambda: AR1(0.5).autocovariance(0.5), "lag must hold whole numbers"),
        (lambda: AR1(1 - 1e-9, StudentT(5)).sample(3), "limit is 200,000,000"),
        (lambda: MovingAverage(np.ones(200)).sample((10**6, 1)), "limit is 50,000,000"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
