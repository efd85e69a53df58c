"""Lemmas 7.1 and 7.2."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import haarlab as hl
from haarlab import risk
from haarlab.noise import AR1, Deterministic, Gaussian, MovingAverage, Pareto, StudentT, ThreePoint

scales = st.floats(1e-3, 1e3)


def continuous_laws(least_index):
    index = st.floats(least_index, 50)
    return st.one_of(
        st.builds(Gaussian, scales),
        st.builds(StudentT, index, scale=scales),
        st.builds(Pareto, index, scale=scales),
    )


three_point = st.builds(ThreePoint, st.floats(1e-4, 0.999), epsilon=scales)
weights = st.lists(st.integers(-9, 9), min_size=1, max_size=12).filter(any)
noise_with_A2 = st.one_of(
    continuous_laws(4.01),
    three_point,
    st.builds(AR1, st.floats(-0.99, 0.99), continuous_laws(4.01)),
    st.builds(MovingAverage, weights, continuous_laws(4.01)),
)


@settings(max_examples=100)
@given(continuous_laws(2.05) | three_point | st.builds(Deterministic, scales), st.floats(0, 20))
def test_both_sides_of_lemma_7_1_agree(law, multiple):
    t = multiple * math.sqrt(law.moment(2))
    left = risk.truncated_second_moment(law, t)
    assert risk.truncated_second_moment_from_tail(law, t) == pytest.approx(left, rel=1e-7, abs=0)


@pytest.mark.parametrize(
    "side", [risk.truncated_second_moment, risk.truncated_second_moment_from_tail]
)
def test_lemma_7_1_in_closed_form(side):
    t = np.array([[0, 0.5], [2, 6]])
    assert_allclose(side(Gaussian(), t), 2 * (t * stats.norm.pdf(t) + stats.norm.sf(t)))
    assert_allclose(side(Pareto(4), t), 2 / np.maximum(t, 1) ** 2)  # (3.2) at t = 0
    assert_allclose(side(ThreePoint(1 / 8), t), [[0.25, 0.25], [0, 0]])  # the atom at 2 is out
    assert side(Deterministic(0), 0) == 0
    assert side(StudentT(2), 100) == math.inf


@pytest.mark.parametrize("law", [StudentT(6), Pareto(5), ThreePoint(0.1)], ids=repr)
def test_quadrature_matches_simulation(law):
    eps = law.sample(100_000, rng=0)
    terms = eps**2 * (np.abs(eps) > 1.5)
    error = risk.truncated_second_moment_from_tail(law, 1.5) - terms.mean()
    assert abs(error) < 4 * stats.sem(terms)


@pytest.mark.parametrize("law", [ThreePoint(0.2, epsilon=2), Deterministic(-2)], ids=repr)
def test_moments_of_a_sum_by_enumeration(law):
    a = [0.5, -1, 2, 0, 0.25]
    values, probabilities = (np.array(list(itertools.product(v, repeat=5))) for v in law.atoms)
    sums, probabilities = values @ a, probabilities.prod(axis=1)
    assert risk.second_moment(law, a) == pytest.approx(probabilities @ sums**2)
    assert risk.fourth_moment(law, a) == pytest.approx(probabilities @ sums**4)


@pytest.mark.parametrize(
    ("noise", "w"),
    [
        (AR1(0.8, StudentT(6)), 0.8 ** np.arange(200)),
        (AR1(-0.5, StudentT(6)), (-0.5) ** np.arange(200)),
        (MovingAverage([1, 3, -2], StudentT(6)), [1, 3, -2]),
    ],
)
def test_moments_of_a_sum_from_the_weights_of_the_innovations(noise, w):
    a = np.random.default_rng(0).normal(size=(3, 7))
    b = np.array([np.convolve(row[::-1], w) for row in a])
    squares, fourths = (b**2).sum(axis=1), (b**4).sum(axis=1)
    assert_allclose(risk.second_moment(noise, a), 1.5 * squares)  # E eta^2 = 1.5, E eta^4 = 13.5
    assert_allclose(risk.fourth_moment(noise, a), 13.5 * fourths + 6.75 * (squares**2 - fourths))


@pytest.mark.parametrize(
    "noise", [AR1(0.6, Pareto(12)), MovingAverage([1, 0.8, -2], StudentT(12))], ids=repr
)
def test_fourth_moment_matches_simulation(noise):
    a = [2, 1, -0.5]
    terms = (noise.sample((50_000, 3), rng=0) @ a) ** 4
    assert abs(risk.fourth_moment(noise, a) - terms.mean()) < 4 * stats.sem(terms)


@settings(max_examples=150)
@given(noise_with_A2, weights)
def test_lemma_7_2(noise, a):
    assert 0 < risk.fourth_moment(noise, a) <= risk.fourth_moment_bound(noise, a) * (1 + 1e-12)
    assert math.isfinite(risk.fourth_moment_bound(noise, a))


def test_lemma_7_2_is_sharp():
    a = [1, -2, 0.5]
    assert risk.fourth_moment(StudentT(5), a) == pytest.approx(
        risk.fourth_moment_bound(StudentT(5), a)
    )
    noise, flat = AR1(0.7, StudentT(5)), np.ones(10_000)
    assert risk.fourth_moment(noise, flat) > 0.999 * risk.fourth_moment_bound(noise, flat)


@pytest.mark.parametrize("n", [2, 5, 122])
def test_4_3_holds_with_C3_equal_to_3_C1_squared_plus_C2(n):
    noise, a = AR1(0.4, StudentT(5)), hl.HaarBasis(n).matrix() / n
    assert (n**2 * risk.fourth_moment_bound(noise, a) <= 3 * noise.C1**2 + noise.C2).all()


@pytest.mark.parametrize(
    "noise", [Pareto(4), StudentT(1), AR1(0.5, StudentT(3)), MovingAverage([1, -1], Pareto(2))]
)
def test_a_fourth_moment_that_does_not_exist_is_infinite(noise):
    for function in (risk.fourth_moment, risk.fourth_moment_bound):
        assert function(noise, [[1, -1], [0, 0]]).tolist() == [math.inf, 0]


def test_lemma_7_2_says_nothing_about_noise_with_a_mean():
    assert risk.fourth_moment_bound(Deterministic(1), [1, 1]) == math.inf


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: risk.truncated_second_moment(AR1(0.5), 1), "noise must be a law"),
        (lambda: risk.truncated_second_moment_from_tail(Gaussian(), -1), "t must be at least 0"),
        (lambda: risk.second_moment("gaussian", [1]), "noise must be a law or process"),
        (lambda: risk.fourth_moment(Gaussian(), []), "a is empty"),
        (lambda: risk.fourth_moment_bound(Gaussian(), [1, math.nan]), "a has 1 missing"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
