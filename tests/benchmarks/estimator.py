"""The estimator with a given K beside PyWavelets, which also stops at level J*."""

from functools import partial

import numpy as np
import pywt

import haarlab as hl
from tests.benchmarks.timing import race, verdict

K = 0.1


def ours(y):
    return hl.estimate_trend(y, K=K).trend


def pywavelets(y, thresholds):
    means, *levels = pywt.wavedec(y, "haar", level=len(thresholds))
    kept = [pywt.threshold(level, t, "soft") for level, t in zip(levels, thresholds, strict=True)]
    return pywt.waverec([means, *kept], "haar")


def main():
    print("estimate_trend(y, K=0.1).trend beside PyWavelets; target: a ratio of at most 1")
    print("  shape           haarlab   PyWavelets  ratio")
    for shape in [(500,), (10**4,), (10**6,), (1000, 500)]:
        n = shape[-1]
        y = hl.signals.f(n) + np.random.default_rng(0).normal(0, 0.14, shape)
        thresholds = np.sqrt(n) * hl.thresholds(n, K)[hl.HaarBasis(n).critical_level :]
        a, b = race(partial(ours, y), partial(pywavelets, y, thresholds), rounds=41)
        row = f"{1000 * a:7.3f} ms {1000 * b:9.3f} ms {a / b:6.2f}"
        print(f"  {shape!s:12} {row}  {verdict(a / b, 1)}")
