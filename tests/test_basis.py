"""The basis against Section 4.1, written out here, and against PyWavelets."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import pywt
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose, assert_array_equal

import haarlab as hl


def section_4_1(n):
    """J_n and {(j, k): psi_{j,k}}, as the paper defines them, with exact interval ends."""
    x = [Fraction(t, n) for t in range(1, n + 1)]
    J = next(J for J in range(-1, n) if 2**J < n <= 2 ** (J + 1))
    psi = {}
    for j in range(J + 2):  # one level too many, which must add nothing
        # x lies in I_{j+1,k} = ((k - 1) 2^-(j+1), k 2^-(j+1)] for this k.
        k_of = np.array([math.ceil(x_t * 2 ** (j + 1)) for x_t in x])
        for k in range(1, 2**j + 1):
            left, right = k_of == 2 * k - 1, k_of == 2 * k
            n_left, n_right = left.sum(), right.sum()
            if n_left >= 1 and n_right >= 1:
                norm = math.sqrt(n) / math.sqrt(1 / n_left + 1 / n_right)
                psi[j, k] = norm * (left / n_left - right / n_right)
    return J, psi


def level_by_sums(y, j):
    """k and beta_{j,k} from the sums over each half interval: O(n) a level, for large n."""
    n = len(y)
    half = -(-np.arange(1, n + 1) * 2 ** (j + 1) // n) - 1
    counts = np.bincount(half, minlength=2 ** (j + 1)).reshape(-1, 2)
    sums = np.bincount(half, weights=y, minlength=2 ** (j + 1)).reshape(-1, 2)
    exists = counts.all(axis=1)
    counts, means = counts[exists], sums[exists] / counts[exists]
    beta = (means[:, 0] - means[:, 1]) / np.sqrt(n * (1 / counts).sum(axis=1))
    return np.flatnonzero(exists) + 1, beta


@pytest.mark.parametrize("n", range(1, 131))
def test_basis_is_that_of_section_4_1(n):
    J, psi = section_4_1(n)
    rows = np.reshape(list(psi.values()), (n - 1, n))
    basis = hl.HaarBasis(n)
    assert basis.finest_level == J
    assert list(zip(basis.j, basis.k, strict=True)) == list(psi)
    assert_allclose(basis.matrix(), rows, rtol=1e-13)

    y, beta = np.random.default_rng(n).normal(size=(2, n))
    c = basis.transform(y)
    assert c.alpha == pytest.approx(y.mean(), abs=1e-14)
    assert_allclose(c.beta, rows @ y / n, atol=1e-14)
    assert_allclose(
        basis.inverse(hl.Coefficients(2.5, beta[1:])), 2.5 + beta[1:] @ rows, atol=1e-12
    )


@pytest.mark.parametrize("n", [1, 2, 3, 5, 64, 97, 122, 513])
def test_basis_is_orthonormal(n):
    rows = np.vstack([np.ones(n), hl.HaarBasis(n).matrix()])
    assert_allclose(rows @ rows.T / n, np.eye(n), atol=1e-13)


def test_reference_values():
    basis = hl.HaarBasis(5)
    c = basis.transform([1, 3, 2, 8, 7])
    assert list(zip(basis.j, basis.k, strict=True)) == [(0, 1), (1, 1), (1, 2), (2, 4)]
    assert c.alpha == pytest.approx(4.2)
    assert_allclose(c.beta, [-1.796292, -0.632456, -2.008316, 0.316228], atol=5e-7)


@pytest.mark.parametrize(
    ("n", "finest", "critical"),
    [(2, 0, 1), (8, 2, 1), (9, 3, 2), (122, 6, 3), (512, 8, 3), (513, 9, 4)],
)
def test_reference_levels(n, finest, critical):
    basis = hl.HaarBasis(n)
    assert (basis.finest_level, basis.critical_level) == (finest, critical)


def test_critical_level_is_exact_on_both_sides_of_every_cube():
    for j in range(1, 11):
        levels = [hl.HaarBasis(8**j + step).critical_level for step in (-1, 0, 1)]
        assert levels == [j, j, j + 1]


@pytest.mark.parametrize("n", [2, 4, 8, 64, 1024, 2**17])
def test_dyadic_coefficients_are_those_of_pywavelets(n):
    y = np.random.default_rng(n).normal(size=n)
    alpha, *levels = (part / math.sqrt(n) for part in pywt.wavedec(y, "haar"))
    c = hl.HaarBasis(n).transform(y)
    assert c.alpha == pytest.approx(alpha[0], abs=1e-14)
    assert_allclose(c.beta, np.concatenate(levels), atol=1e-14)


@pytest.mark.parametrize("n", [32_767, 32_769, 70_001, 300_000])
def test_long_series(n):
    y = np.random.default_rng(n).normal(size=n) + hl.signals.blocks(n)
    basis = hl.HaarBasis(n)
    c = basis.transform(y)
    for j in range(basis.finest_level + 1):
        k, beta = level_by_sums(y, j)
        assert_array_equal(basis.k[basis.j == j], k)
        assert_allclose(c.level(j), beta, atol=1e-12)
    assert_allclose(basis.inverse(c), y, atol=1e-12)


@pytest.mark.parametrize(
    "shape", [(1, 7), (3, 2), (4, 37), (2, 3, 100), (37, 37), (700, 122), (3, 70_001)]
)
def test_a_batch_is_its_series_one_by_one(shape):
    y = np.random.default_rng(0).normal(size=shape)
    basis = hl.HaarBasis(shape[-1])
    c = basis.transform(y)
    assert (c.alpha.shape, c.beta.shape) == (shape[:-1], (*shape[:-1], shape[-1] - 1))
    singles = [basis.transform(row) for row in y.reshape(-1, shape[-1])]
    assert_allclose(c.alpha.ravel(), [one.alpha for one in singles], atol=1e-14)
    assert_allclose(c.beta.reshape(len(singles), -1), [one.beta for one in singles], atol=1e-14)
    assert_allclose(basis.inverse(c), y, atol=1e-12)


@settings(max_examples=60)
@given(st.data(), st.integers(1, 300))
def test_isometry_4_2(data, n):
    a, b = data.draw(arrays(float, (2, n), elements=st.floats(-1e3, 1e3)))
    basis = hl.HaarBasis(n)
    ca, cb = basis.transform(a), basis.transform(b)
    distance = (ca.alpha - cb.alpha) ** 2 + ((ca.beta - cb.beta) ** 2).sum()
    assert distance == pytest.approx(((a - b) ** 2).mean(), rel=1e-9, abs=1e-12)
    assert_allclose(basis.inverse(ca), a, atol=1e-10)


@pytest.mark.parametrize("n", [2, 5, 16, 37])
def test_levels_edges_and_single_wavelets_agree(n):
    basis = hl.HaarBasis(n)
    c = basis.transform(np.random.default_rng(n).normal(size=(2, n)))
    for j in range(basis.finest_level + 1):
        assert_array_equal(c.level(j), c.beta[:, basis.j == j])
    for (j, k), psi in section_4_1(n)[1].items():
        assert_allclose(basis.wavelet(j, k), psi)
        assert_array_equal(np.flatnonzero(psi), np.arange(*basis.edges(j)[k - 1 : k + 1]))


def test_a_large_offset_costs_no_digits():
    y = np.random.default_rng(1).integers(-1024, 1024, 1000) / 1024  # exact beside 1e12
    basis = hl.HaarBasis(1000)
    assert_allclose(basis.transform(y + 1e12).beta, basis.transform(y).beta, atol=1e-14)


def test_transform_and_inverse_leave_their_arguments_alone():
    y = np.arange(10.0) ** 2
    y.flags.writeable = False
    basis = hl.HaarBasis(10)
    c = basis.transform(y)
    c.beta.flags.writeable = False
    assert_allclose(basis.inverse(c), y, atol=1e-12)
    for same in (y.tolist(), y.astype(np.uint8), pd.Series(y), pd.DataFrame({"y": y})):
        assert_array_equal(basis.transform(same).beta, c.beta)


def test_basis_is_a_read_only_value():
    basis = hl.HaarBasis(np.int16(6))
    assert basis == hl.HaarBasis(6.0) == pickle.loads(pickle.dumps(basis))
    assert repr(basis) == "HaarBasis(n=6)"
    assert repr(basis.transform(np.ones(6))) == "Coefficients(n=6, alpha=1)"
    assert repr(basis.transform(np.ones((4, 6)))) == "Coefficients(n=6, batch=(4,))"
    for pairs in (basis.j, basis.k):
        with pytest.raises(ValueError, match="read-only"):
            pairs[0] = 9


@pytest.mark.parametrize(
    "n", [0, -3, 2.5, math.nan, math.inf, "8", None, True, 2**40, pytest.param(10**400, id="1e400")]
)
def test_bad_n(n):
    with pytest.raises((TypeError, ValueError), match=r"^n must be a whole number"):
        hl.HaarBasis(n)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda b: b.wavelet(2, 1), r"no wavelet \(j, k\) = \(2, 1\)"),
        (lambda b: b.wavelet(3, 1), "j must be .* from 0 to 2, got 3"),
        (lambda b: b.wavelet(1, 0), "k at level 1 must be .* from 1 to 2, got 0"),
        (lambda b: b.edges(-1), "j must be"),
        (lambda b: b.transform([1, 2, 3]), r"y must have n = 5 .* \(3,\)"),
        (lambda b: b.transform(np.ones((5, 1))), r"y must have n = 5 .* \(5, 1\)"),
        (lambda b: b.transform([1, 2, np.nan, 4, 5]), "y has 1 missing value.* position 2"),
        (lambda b: b.transform(np.ones(5)).level(3), "j must be"),
        (lambda b: b.inverse(np.ones(4)), "c must be Coefficients"),
        (lambda b: b.inverse(hl.Coefficients(0, np.ones(5))), "n - 1 = 4"),
        (lambda b: b.inverse(hl.Coefficients(np.ones(3), np.ones((2, 4)))), "one alpha for each"),
        (lambda b: b.inverse(hl.Coefficients(0, [1, np.inf, 1, 1])), "c.beta has 1 infinite"),
        (lambda b: hl.HaarBasis(1).wavelet(0, 1), "no wavelets"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(hl.HaarBasis(5))
