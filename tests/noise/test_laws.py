"""Each law against SciPy, quadrature and its own sampler."""

import dataclasses
import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

from haarlab.noise import Deterministic, Gaussian, Pareto, StudentT, ThreePoint

# Each law with a density, and SciPy's P(|eps| > t) for it.
TAILS = {
    Gaussian(0.3): stats.halfnorm(scale=0.3).sf,
    StudentT(1): stats.halfcauchy.sf,
    StudentT(2.5, scale=2): lambda t: 2 * stats.t.sf(t, 2.5, scale=2),
    StudentT(4): lambda t: 2 * stats.t.sf(t, 4),
    StudentT(7, scale=0.5): lambda t: 2 * stats.t.sf(t, 7, scale=0.5),
    Pareto(1.5): stats.pareto(1.5).sf,
    Pareto(4, scale=3): stats.pareto(4, scale=3).sf,
    Pareto(6, scale=0.5): stats.pareto(6, scale=0.5).sf,
}
DISCRETE = [ThreePoint(0.3, epsilon=2), ThreePoint(0.01), Deterministic(-0.5), Deterministic(0)]
continuous = pytest.mark.parametrize("law", TAILS, ids=repr)
every_law = pytest.mark.parametrize("law", [*TAILS, *DISCRETE], ids=repr)
T = np.array([0, 0.01, 0.2, 0.5, 1, 2, 3.5, 5, 9, 40])


@continuous
def test_tail_is_that_of_scipy(law):
    t = np.append(T, 1e5)
    assert_allclose(law.tail(t), TAILS[law](t), rtol=1e-9)
    assert isinstance(law.tail(1), float)


@every_law
def test_sampler_matches_the_tail_function(law):
    size = 200_000
    counts = (np.abs(law.sample(size, rng=0))[:, np.newaxis] > T).sum(axis=0)
    low, high = stats.binom.interval(1 - 1e-5, size, law.tail(T).clip(0, 1))
    assert ((low <= counts) & (counts <= high)).all()


@continuous
def test_draws_are_symmetric_and_independent(law):
    eps = law.sample(20_000, rng=1)
    u = 0.5 + np.sign(eps) * (1 - TAILS[law](np.abs(eps))) / 2
    assert stats.kstest(u, "uniform").pvalue > 1e-4
    assert abs(np.corrcoef(u[1:], u[:-1])[0, 1]) < 4 / math.sqrt(len(u))


@continuous
@pytest.mark.parametrize("beyond", [0, 0.7, 4])
def test_moments_are_integrals_of_the_density(law, beyond):
    start = max([beyond, *law.density_jumps])
    for order in (0, 0.5, 1, 2, 3, 4):
        if order < getattr(law, "df", getattr(law, "index", math.inf)):
            half, _ = integrate.quad(
                lambda x, p: x**p * law.density(-x), start, math.inf, args=(order,), epsabs=0
            )
            assert law.moment(order, beyond=beyond) == pytest.approx(2 * half, rel=1e-6, abs=0)


@pytest.mark.parametrize("law", DISCRETE, ids=repr)
def test_moments_are_sums_over_the_atoms(law):
    values, probabilities = law.atoms
    assert probabilities.sum() == pytest.approx(1)
    for order in (0, 1, 2, 4, 7):
        for t in (0, 0.3, abs(values[0]), 10):
            expected = probabilities @ (np.abs(values) ** order * (np.abs(values) > t))
            assert law.moment(order, beyond=t) == pytest.approx(expected)
    assert set(law.sample(20_000, rng=0)) == set(values)
    with pytest.raises(TypeError, match="no density"):
        law.density(0)


@pytest.mark.parametrize("family", [StudentT, Pareto])
@pytest.mark.parametrize("index", [1, 1.5, 2, 3, 4, 4.001])
def test_a_moment_that_does_not_exist_is_infinite(family, index):
    law = family(index)
    for order in (1, 2, 4, 6):
        values = law.moment(order, beyond=[0, 5, 1e9])
        assert (values == math.inf).all() if order >= index else np.isfinite(values).all()
    for value, order in [(law.variance, 2), (law.sd, 2), (law.C1, 2), (law.C2, 4)]:
        assert value == math.inf if order >= index else math.isfinite(value)
    assert (law.least_epsilon == math.inf) == (index < 4)


def test_moments_at_the_limits_of_float64():
    assert StudentT(9e5).moment(99) == pytest.approx(Gaussian().moment(99), rel=0.01)
    assert Gaussian(1e50).moment(8, beyond=[0, 1e59]).tolist() == [math.inf, 0]
    assert ThreePoint(1e-100).moment(50) == math.inf
    assert StudentT(5).tail([1e-200, 1e300]).tolist() == [1, 0]


@every_law
def test_least_epsilon_is_the_least_that_satisfies_3_1b(law):
    jumps = np.abs(law.atoms[0] if law.atoms else law.density_jumps)
    t = np.append(np.nextafter(jumps, 0), np.geomspace(1e-2, 1e5, 8000))
    needed = t * law.tail(t) ** 0.25
    if math.isinf(law.least_epsilon):
        assert needed[-1] > 10 * needed[len(t) // 2]
    else:
        assert law.least_epsilon * (1 - 1e-5) <= needed.max() <= law.least_epsilon * (1 + 1e-12)
        assert law.moment(2) <= 2 * law.least_epsilon**2  # (3.2)


def test_pareto_4_gives_equality_in_3_2_and_has_no_fourth_moment():
    law = Pareto(4, scale=0.7)
    assert (law.least_epsilon, law.moment(4)) == (0.7, math.inf)
    assert law.variance == pytest.approx(2 * 0.7**2)


@pytest.mark.parametrize(("q", "lam"), [(1 / 8, 2), (1 / 64, 4), (1 / 512, 8)])
def test_three_point_law_is_exact_at_powers_of_eight(q, lam):
    law = ThreePoint(q)
    assert (law.lam, law.p) == (lam, lam**-4)
    assert law.tail([lam - 1e-9, lam]).tolist() == [law.p, 0]


def test_constants_of_A2_for_independent_draws():
    cases = {
        Gaussian(2): (4, 0),
        StudentT(6): (1.5, 1.5**2 * stats.t(6).stats("k")),
        Pareto(6): (1.5, 3.75),  # the cumulant is 3 - 3 * 1.5^2, which is negative
        ThreePoint(1 / 8): (0.25, 1 - 3 / 16),
        Deterministic(3): (0, 0),
    }
    for law, (C1, C2) in cases.items():
        assert_allclose([law.C1, law.C2], [C1, C2])
        assert_allclose(law.autocovariance([-1, 0, 1]), [0, C1, 0])


@pytest.mark.parametrize(
    ("law", "broken"),
    [
        (Gaussian(), []),
        (StudentT(4.5), []),
        (ThreePoint(0.1), []),
        (StudentT(4), ["(A2)(iii)"]),
        (Pareto(4), ["(A2)(iii)"]),
        (Pareto(3), ["(A2)(iii)", "(3.1b)"]),
        (StudentT(2), ["(A2)(ii)", "(A2)(iii)", "(3.1b)"]),
        (StudentT(1), ["(A2)(i)", "(A2)(ii)", "(A2)(iii)", "(3.1b)"]),
        (Deterministic(1), ["(A2)(i)"]),
    ],
    ids=repr,
)
def test_a_law_says_which_assumptions_it_breaks(law, broken):
    assert [fault.partition(":")[0] for fault in law.broken_assumptions] == broken


@pytest.mark.parametrize("law", [Gaussian(3), StudentT(3), Pareto(4), ThreePoint(0.4)], ids=repr)
def test_with_sd_only_rescales(law):
    scaled = law.with_sd(0.14)
    assert scaled.sd == pytest.approx(0.14)
    assert_allclose(scaled.sample(50, rng=0), law.sample(50, rng=0) * 0.14 / law.sd)


@pytest.mark.parametrize("family", [StudentT, Pareto])
def test_one_seed_gives_nearby_draws_for_nearby_laws(family):
    assert_allclose(family(5).sample(500, rng=0), family(5.01).sample(500, rng=0), rtol=0.01)


@every_law
def test_shapes_and_seeds(law):
    for size, shape in [(3, (3,)), ((2, 3), (2, 3)), (np.array([2, 3]), (2, 3)), (0, (0,))]:
        eps = law.sample(size, rng=5)
        assert (eps.shape, eps.dtype) == (shape, np.float64)
        assert_array_equal(eps, law.sample(size, np.random.default_rng(5)))


@every_law
def test_a_law_is_a_frozen_picklable_value(law):
    copy = pickle.loads(pickle.dumps(law))
    assert (copy, hash(copy)) == (law, hash(law))
    assert_array_equal(copy.sample(9, rng=0), law.sample(9, rng=0))
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(law, dataclasses.fields(law)[0].name, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Gaussian(0), "scale must be finite and above 0, got 0"),
        (lambda: Gaussian("1"), "scale must be a single real number"),
        (lambda: StudentT(0.5), "df must be .* got 0.5"),
        (lambda: StudentT(5, scale=-1), "scale must be"),
        (lambda: Pareto(math.nan), "index must be .* got nan"),
        (lambda: ThreePoint(0), "q must be .*above 0 and below 1, got 0"),
        (lambda: ThreePoint(1), "q must be .*above 0 and below 1, got 1"),
        (lambda: ThreePoint(0.5, epsilon=0), "epsilon must be .*above 0"),
        (lambda: Deterministic(math.inf), "value must be finite"),
        (lambda: Gaussian().tail([1, -2]), "t must be at least 0, got -2"),
        (lambda: Gaussian().moment(-1), "order must be"),
        (lambda: Gaussian().moment(2, beyond=math.nan), "beyond has 1 missing"),
        (lambda: Gaussian().sample(-1), "size must be"),
        (lambda: Gaussian().sample((2, 2.5)), "size must be"),
        (lambda: Gaussian().sample(3, rng=-1), "rng must be"),
        (lambda: Gaussian().with_sd(0), "sd must be"),
        (lambda: StudentT(2).with_sd(1), "has sd inf"),
        (lambda: Deterministic().with_sd(1), "has sd 0"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
