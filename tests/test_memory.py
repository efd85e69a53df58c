"""A long series costs only a few copies of itself."""

import numpy as np
import pytest

import haarlab as hl
from tests.benchmarks.scaling import ESTIMATORS, peak_bytes

SLOW = ("automatic K, 8 shifts", "total variation")  # the benchmark measures these


@pytest.mark.parametrize("name", [name for name in ESTIMATORS if name not in SLOW])
def test_peak_memory_is_at_most_six_times_the_data(name):
    n = 4_000_000
    y = hl.signals.f(n) + np.random.default_rng(0).normal(0, 0.14, n)
    assert peak_bytes(lambda: ESTIMATORS[name](y)) <= 6 * y.nbytes
