"""Lemma 4.1 and each step of its proof, against a literal transcription of the paper."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import haarlab as hl
from haarlab import risk

SLACK = 1 + 1e-9  # for rounding
quick = settings(max_examples=120, deadline=None, derandomize=True, database=None)
WITH_K = [
    risk.clipped_energy,
    risk.clipped_energy_by_level,
    risk.clipped_energy_bound,
    risk.clipped_energy_ratio,
    risk.level_by_level_bound,
]


@st.composite
def trends(draw):
    """A few jumps anywhere, plus a random walk of any roughness."""
    n = draw(st.integers(1, 700) | st.sampled_from([64, 65, 256, 257, 512, 513]))
    increments = np.random.default_rng(draw(st.integers(0, 999))).standard_t(2, n)
    increments *= draw(st.sampled_from([0, 0, 1e-3, 1]))
    for t, height in draw(st.lists(st.tuples(st.integers(0, n - 1), st.integers(-50, 50)))):
        increments[t] += height / 10
    return increments.cumsum()


constants = st.floats(-3, 2).map(lambda power: 10**power)


def literal(m, K):
    """(j, k) -> (beta, TV, t) for 2^j >= n^(1/3), straight from the definitions."""
    n = len(m)

    def points(j, k):
        low, high = Fraction(k - 1, 2**j), Fraction(k, 2**j)
        return [m[t - 1] for t in range(1, n + 1) if low < Fraction(t, n) <= high]

    table = {}
    for j in range(n.bit_length()):
        for k in range(1, 2**j + 1):
            left, right = points(j + 1, 2 * k - 1), points(j + 1, 2 * k)
            if left and right and 8**j >= n:
                beta = (np.mean(left) - np.mean(right)) / np.sqrt(n / len(left) + n / len(right))
                tv = np.abs(np.diff(left + right)).sum()
                table[j, k] = beta, tv, K * n ** (-2 / 3) * 2 ** (j / 2)
    return table


def inside(small, large):
    (j1, k1), (j0, k0) = small, large
    return j1 >= j0 and (k0 - 1) * 2 ** (j1 - j0) < k1 <= k0 * 2 ** (j1 - j0)


def pairs(pyramid, mask):
    return set(zip(pyramid.j[mask].tolist(), pyramid.k[mask].tolist(), strict=True))


@pytest.mark.parametrize("n", [1, 2, 3, 5, 8, 9, 27, 33, 64, 65, 100])
@pytest.mark.parametrize("K", [0.03, 0.7, 9])
def test_sum_and_sets_match_the_definitions(n, K):
    m = (np.random.default_rng(n).standard_cauchy(n) / 20).cumsum()
    table, pyramid = literal(m, K), risk.clipping_pyramid(m, K)
    by_level = np.zeros(hl.HaarBasis(n).finest_level + 1)
    for (j, _), (beta, _, t) in table.items():
        by_level[j] += min(beta**2, t**2)
    assert_allclose(risk.clipped_energy_by_level(m, K), by_level)
    assert risk.clipped_energy(m, K) == pytest.approx(by_level.sum())

    assert list(zip(pyramid.j, pyramid.k, strict=True)) == list(table)
    columns = np.reshape(list(table.values()), (-1, 3)).T
    assert_allclose([pyramid.beta, pyramid.variation, pyramid.t], columns)
    clipped = {(j, k) for (j, k), (_, tv, t) in table.items() if 2 ** (-j / 2) * tv > t}
    rest = set(table) - clipped
    assert pairs(pyramid, pyramid.clipped) == clipped
    assert pairs(pyramid, pyramid.unclipped) == rest
    top = {a for a in clipped if not any(inside(b, a) for b in clipped - {a})}
    bottom = {a for a in rest if not any(inside(a, b) for b in rest - {a})}
    assert pairs(pyramid, pyramid.top) == top
    assert pairs(pyramid, pyramid.bottom) == bottom


def test_reference_values():
    f, g = hl.signals.f(500), hl.signals.g(500)
    assert risk.clipped_energy(f, 0.1) == pytest.approx(0.00242908, abs=5e-9)
    assert risk.clipped_energy(g, 0.045) == pytest.approx(0.00284529, abs=5e-9)
    allowance = 0.045 * 13.2 * 500 ** (-2 / 3)
    assert risk.clipped_energy_bound(g, 0.045) == pytest.approx(4 * allowance)
    assert risk.level_by_level_bound(g, 0.045) == pytest.approx((8 - 3 + 1) * allowance)
    assert risk.clipped_energy_ratio(g, 0.045) == pytest.approx(0.00284529 / allowance, rel=1e-5)


@quick
@given(trends(), constants)
def test_lemma_4_1(m, K):
    for k in (K, risk.tightest_K(m)):
        S = risk.clipped_energy(m, k)
        assert 4 * k * hl.total_variation(m) * len(m) ** (-2 / 3) >= S
        assert risk.clipped_energy_bound(m, k) >= S
        assert risk.level_by_level_bound(m, k) >= S


@quick
@given(trends())
def test_the_sharper_constants_of_lesson_07(m):
    dyadic = len(m).bit_count() == 1
    assert risk.clipped_energy_ratio(m, risk.tightest_K(m)) <= (1.5 if dyadic else 3 / np.sqrt(2))


@quick
@given(trends(), constants)
def test_each_step_of_the_proof(m, K):
    p, n = risk.clipping_pyramid(m, K), len(m)
    rate = K * n ** (-2 / 3)
    assert (np.abs(p.beta) <= p.c / np.sqrt(2) + 1e-12).all()  # (7.1)
    assert risk.clipped_energy(m, K) <= (p.clipped_sum + p.unclipped_sum) * SLACK + 1e-24  # (7.3)
    assert p.clipped_sum <= 2 * rate * p.variation[p.top].sum() * SLACK  # (7.4a)
    assert p.unclipped_sum <= 2 * rate * p.variation[p.bottom].sum() * SLACK  # (7.4b)

    # Rows are intervals, columns the points they hold.
    t = np.arange(1, n + 1)
    holds = (-(-t * 2 ** p.j[:, None] // n) == p.k[:, None]).astype(float)
    for chosen in (p.top, p.bottom):
        assert holds[chosen].sum(axis=0).max() <= 1  # disjoint
        assert p.variation[chosen].sum() <= hl.total_variation(m) * SLACK
    contains_top = (holds @ holds[p.top].T > 0) & (p.j[:, None] <= p.j[p.top])
    assert_array_equal(contains_top.any(axis=1), p.clipped)  # (7.2a)
    within_bottom = (holds @ holds[p.bottom].T > 0) & (p.j[:, None] >= p.j[p.bottom])
    assert_array_equal(within_bottom.sum(axis=1), p.unclipped)  # (7.2b)


def test_the_printed_bottom_set_loses_intervals():
    # With the parent [k/2], the left child of the top interval looks at the wrong parent.
    p = risk.clipping_pyramid(hl.signals.steps(512, at=1 / 3), 1)
    clipped = pairs(p, p.clipped)
    printed = {(j, k) for j, k in pairs(p, p.unclipped) if (j - 1, k // 2) in clipped}
    assert (6, 21) in pairs(p, p.bottom) - printed
    # Where nothing is clipped the printed set is empty, yet the unclipped sum is not zero.
    p = risk.clipping_pyramid(hl.signals.ramp(512), 2)
    assert not p.clipped.any()
    assert p.unclipped_sum > 0
    assert pairs(p, p.bottom) == {(3, k) for k in range(1, 9)}


def test_a_tie_is_unclipped_and_a_jump_on_a_cut_is_unseen():
    p = risk.clipping_pyramid(hl.signals.steps(64, at=1 / 3), 1)  # c = t at level 4
    assert p.j[p.clipped].tolist() == [2, 3]
    assert not risk.clipping_pyramid(hl.signals.steps(64, at=1 / 4), 1).variation.any()


def test_the_level_by_level_bound_loses_from_129_on():
    for n in range(2, 600):
        m = hl.signals.ramp(n)
        assert (risk.level_by_level_bound(m, 1) > risk.clipped_energy_bound(m, 1)) == (n > 128)


@quick
@given(trends())
def test_no_k_on_a_grid_beats_tightest_k(m):
    best = risk.clipped_energy_ratio(m, risk.tightest_K(m))
    on_grid = (
        risk.clipped_energy_ratio(m / np.geomspace(1e-4, 1e3, 60)[:, None], 1) if len(m) > 1 else 0
    )
    assert np.max(on_grid) <= best + 1e-9


def last_point_of_513():
    """In closed form: the last interval has halves of 1 and 1 points, then of h and h + 1.

    K is such that the finest coefficient meets its threshold.
    """
    h = 2.0 ** np.arange(5)
    S = (1 / 2 + np.minimum(h / (h + 1) / (2 * h + 1), 1 / (4 * h)).sum()) / 513
    return S / np.sqrt(1 / (2 * 513) / 2**9)


@pytest.mark.parametrize(("n", "worst"), [(512, 1 - 8 / 512), (513, last_point_of_513())])
def test_the_worst_single_step(n, worst):
    steps = np.triu(np.ones((n - 1, n)), 1)
    ratios = risk.clipped_energy_ratio(steps / risk.tightest_K(steps)[:, None].clip(1e-9), 1)
    assert ratios.max() == pytest.approx(worst)
    assert ratios[-1] == pytest.approx(ratios.max())


@pytest.mark.parametrize("function", [*WITH_K, lambda m, K: risk.tightest_K(m)])
def test_batches_and_containers(function):
    m = np.random.default_rng(0).integers(0, 200, (2, 3, 37))
    m.flags.writeable = False
    batch = function(m, 0.5)
    for row in np.ndindex(2, 3):
        assert_allclose(batch[row], function(m[row].astype(float), 0.5))
    one = m[0, 0]
    for same in (list(one), one.astype(np.uint8), pd.Series(one), pd.DataFrame(one), one + 1e12):
        assert_allclose(function(same, 0.5), batch[0, 0])


def test_k_has_the_units_of_the_trend():
    m = hl.signals.f(300)
    assert risk.clipped_energy(-7 * m, 0.7) == pytest.approx(49 * risk.clipped_energy(m, 0.1))
    assert risk.tightest_K(-7 * m) == pytest.approx(7 * risk.tightest_K(m))


@pytest.mark.parametrize("function", WITH_K)
def test_degenerate_cases_give_zero(function):
    for m, K in [([3], 1), ([2] * 9, 1), ([0, 1, 5, 2], 0)]:
        assert not np.any(function(m, K))
    assert risk.tightest_K([3]) == risk.tightest_K([2] * 9) == 0


@pytest.mark.parametrize("function", [*WITH_K, risk.clipping_pyramid])
def test_bad_input_names_the_argument(function):
    for m in ([], [1, np.nan], [1, np.inf], [1j, 2], ["a"], np.ones((4, 1)), 3):
        with pytest.raises((ValueError, TypeError), match=r"^m "):
            function(m, 1)
    for K in (-1, np.nan, np.inf, "auto", [1, 2]):
        with pytest.raises((ValueError, TypeError), match=r"^K "):
            function([1, 2, 3], K)


def test_the_pyramid_takes_one_trend():
    with pytest.raises(ValueError, match="one trend"):
        risk.clipping_pyramid(np.ones((2, 8)), 1)
