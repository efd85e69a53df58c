"""(4.5), q_{n,j} and approximation by few terms."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import haarlab as hl
from haarlab import risk


def rows(basis, n):
    """The n - 1 functions beside the constant, written out."""
    if basis == "haar":
        return hl.HaarBasis(n).matrix()
    return np.sqrt(2) * np.cos(np.pi * np.outer(np.arange(1, n), np.arange(n) + 0.5) / n)


@pytest.mark.parametrize("n", [1, 2, 5, 16, 17, 100])
def test_level_sums_match_the_definition(n):
    m, basis = np.random.default_rng(n).normal(size=(2, n) if n > 1 else n), hl.HaarBasis(n)
    size = np.abs(m @ basis.matrix().T / n)
    levels = np.arange(basis.finest_level + 1)
    assert_allclose(risk.level_sums(m), size @ (basis.j[:, None] == levels))
    tv = np.abs(np.diff(m)).sum(axis=-1, keepdims=True)
    assert_allclose(risk.level_sums_bound(m) / 2**levels, tv * 2 ** (-1.5 * levels))


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(st.lists(st.integers(-99, 99) | st.just(0), min_size=1, max_size=140))
def test_inequality_4_5(increments):
    m = np.cumsum(increments)
    factor = 1 / 2 if len(m).bit_count() == 1 else 1 / np.sqrt(2)
    assert (risk.level_sums(m) <= factor * risk.level_sums_bound(m) + 1e-10).all()


def test_the_factors_in_4_5_are_sharp():
    for n, factor in [(1024, 1 / 2), (1025, 1 / np.sqrt(2))]:
        m = np.arange(n) == n - 1
        reached = risk.level_sums(m)[-1] / risk.level_sums_bound(m)[-1]
        assert reached == pytest.approx(factor, rel=1e-3)


@pytest.mark.parametrize("n", [2, 3, 8, 9, 64, 65, 511, 512, 513, 8**7, 8**7 + 1])
def test_q_falls_to_one_at_the_critical_level(n):
    q, basis = risk.sparsity(n), hl.HaarBasis(n)
    j = np.arange(basis.finest_level + 1)
    assert_allclose(q, n**0.5 * 2 ** (-1.5 * j))
    assert_array_equal(q <= 1, j >= basis.critical_level)
    assert_allclose(hl.thresholds(n, 1), (q <= 1) * n**-0.5 * q ** (-1 / 3))


@pytest.mark.parametrize("basis", ["haar", "cosine"])
@pytest.mark.parametrize("n", [1, 2, 7, 8])
def test_approximations_against_every_choice_of_terms(basis, n):
    m, psi = np.random.default_rng(n).normal(size=n), rows(basis, n)
    parts = psi * (psi @ m / n)[:, None]
    for terms in range(n):
        fits = [m.mean() + parts[list(c)].sum(axis=0) for c in combinations(range(n - 1), terms)]
        errors = [np.mean((fit - m) ** 2) for fit in fits]
        for keep, index in [("first", 0), ("largest", np.argmin(errors))]:
            assert_allclose(risk.approximation(m, terms, basis=basis, keep=keep), fits[index])
            found = risk.approximation_errors(m, basis=basis, keep=keep)[terms]
            assert found == pytest.approx(errors[index], abs=1e-14)


def test_a_step_needs_one_term_a_level():
    errors = risk.approximation_errors(hl.signals.steps(1024, at=1 / 3))
    assert errors[9] > 1e-5
    assert errors[10] < 1e-28


@pytest.mark.parametrize("basis", ["haar", "cosine"])
@pytest.mark.parametrize("keep", ["largest", "first"])
def test_batches_containers_and_offsets(basis, keep):
    m = np.random.default_rng(1).integers(0, 200, (3, 21))
    m.flags.writeable = False
    options = {"basis": basis, "keep": keep}
    fits, errors = risk.approximation(m, 4, **options), risk.approximation_errors(m, **options)
    assert_allclose(errors[:, 4], np.mean((fits - m) ** 2, axis=-1))
    assert_allclose(risk.approximation_errors(m[1] + 1e12, **options), errors[1])
    series = pd.Series(m[1], index=range(1990, 2011), name="flow")
    expected = pd.Series(fits[1], index=series.index, name="flow")
    pd.testing.assert_series_equal(risk.approximation(series, 4, **options), expected)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: risk.level_sums([1, np.nan]), "m"),
        (lambda: risk.level_sums_bound([]), "m"),
        (lambda: risk.sparsity(0), "n"),
        (lambda: risk.approximation([1, 2, 3], 3), "terms"),
        (lambda: risk.approximation([1, 2, 3], 1.5), "terms"),
        (lambda: risk.approximation([1, 2, 3], 1, basis="db2"), "basis"),
        (lambda: risk.approximation_errors([1, 2, 3], keep="best"), "keep"),
        (lambda: risk.approximation_errors(np.ones((3, 1))), "m"),
    ],
)
def test_bad_input_names_the_argument(call, name):
    with pytest.raises(ValueError, match=f"^{name} "):
        call()
