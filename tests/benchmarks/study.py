"""Time the whole of Section 5.1: six grid searches and two studies, of 1,000 replications each."""

import time
from functools import partial

import numpy as np

import haarlab as hl
from haarlab.simulation import grid_search, study

TARGET_SECONDS = 10
BANDWIDTHS = np.arange(2, 22) / 1000
METHODS = {
    "wavelet": (hl.estimate_trend, "K", np.arange(5, 25) / 200),
    "rectangular": (partial(hl.nadaraya_watson, kernel="rectangular"), "bandwidth", BANDWIDTHS),
    "Epanechnikov": (hl.nadaraya_watson, "bandwidth", BANDWIDTHS),
}


def tune_and_compare(trend):
    """Tune each method on 20 values, then compare the winners on fresh draws."""
    noise = hl.noise.AR1(0.7, hl.noise.Gaussian(0.1))
    tuned = {}
    for name, (estimator, parameter, values) in METHODS.items():
        best = grid_search(trend, noise, estimator, {parameter: values}, rng=1, progress=False).best
        tuned[f"{name}, {parameter} = {best:g}"] = partial(estimator, **{parameter: best})
    return study(trend, noise, tuned, rng=2, progress=False)


def main():
    """Print the errors and the time. Return whether the target was met."""
    wall, cpu = time.perf_counter(), time.process_time()
    results = {
        trend.__name__: tune_and_compare(trend(500)) for trend in (hl.signals.f, hl.signals.g)
    }
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print("Section 5.1: 2 trends, 3 estimators, 20 values each, 1,000 replications")
    for trend, result in results.items():
        for name, mean in result.mean.items():
            print(f"  {trend}  {name:<32} {mean:.5f} +- {result.standard_error[name]:.5f}")
    met = wall < TARGET_SECONDS
    verdict = "met" if met else "MISSED"
    print(f"  {wall:.1f} s ({cpu:.1f} s of CPU); target under {TARGET_SECONDS} s: {verdict}")
    return met


if __name__ == "__main__":
    raise SystemExit(not main())
