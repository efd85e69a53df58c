"""Section 5.2 on the real workbook, in its edition of March 2026."""

import os
from pathlib import Path

import numpy as np
import pytest

import haarlab as hl

GAMMA = [-0.6393, 1.4373, 1.2471, 1.2031, 1.3637, 1.1994, 1.3371]
GAMMA += [1.6361, 1.3179, 1.2100, 1.1618, 1.0733, 1.1036]


def workbook(name):
    folder = os.environ.get("HAARLAB_DATA")
    if not folder or not Path(folder, name).is_file():
        pytest.skip(f"needs the ABS workbook {name} in the folder that HAARLAB_DATA names")
    return Path(folder, name)


@pytest.fixture(scope="module")
def arrivals():
    return hl.data.arrivals(workbook("340101.xlsx"))


def test_the_series(arrivals):
    assert len(arrivals) == 122
    assert arrivals.sum() == pytest.approx(155.58928, abs=1e-9)
    assert arrivals["2020-04-01"] == 0.02117


def test_gamma(arrivals):
    fit = hl.fit_partially_linear(arrivals, period=12, K=0.1)
    np.testing.assert_allclose(fit.gamma, GAMMA, atol=5e-5)


@pytest.mark.parametrize(
    ("K", "rms", "april"), [(0.05, 0.0749, 0.068), (0.1, 0.1011, 0.115), (0.2, 0.1337, 0.208)]
)
def test_the_three_wavelet_fits(arrivals, K, rms, april):
    fit = hl.fit_partially_linear(arrivals, period=12, K=K)
    assert np.sqrt(np.mean(fit.residuals**2)) == pytest.approx(rms, abs=5e-5)
    assert fit.fitted["2020-04-01"] == pytest.approx(april, abs=5e-4)


@pytest.mark.parametrize("kernel", ["rectangular", "epanechnikov"])
def test_scotts_rule_misses_the_fall_and_automatic_K_does_not(arrivals, kernel):
    smooth = hl.fit_partially_linear_kernel(arrivals, period=12, kernel=kernel)
    assert smooth.fitted["2020-04-01"] > 0.6
    assert hl.fit_partially_linear(arrivals, period=12).fitted["2020-04-01"] < 0.25


def test_an_old_edition_is_refused():
    with pytest.raises(ValueError, match=r"ends in April 2022.*download=True"):
        hl.data.arrivals(workbook("340101-april-2022.xlsx"))
