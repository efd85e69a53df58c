"""Choosing K from the data. This is our addition to the paper."""

from typing import NamedTuple

import numpy as np

from ._checks import Floats
from .basis import HaarBasis
from .thresholding import Rule, thresholds


class Choice(NamedTuple):
    K: float
    noise_sd: float


def choose(y: Floats, rule: Rule, shifts: int) -> Choice:
    """The K with the least estimated risk for one checked, time-ordered series."""
    n = len(y)
    if n < 8:
        return Choice(0.0, 0.0)
    basis = HaarBasis(n)
    beta = basis.transform(y).beta
    sd = np.array([np.median(np.abs(beta[basis.j == j])) / 0.6745 for j in np.unique(basis.j)])
    for j in range(len(sd) - 2, -1, -1):
        sd[j] = min(sd[j], sd[j + 1] * 1.5 ** (j > len(sd) - 5))
    sd, unit = sd[basis.j], thresholds(n, 1)[basis.j]
    if not sd.any():
        return Choice(0.0, 0.0)
    grid = sd.max() / unit[unit > 0].min() * np.geomspace(0.1, 10, 30)
    risk = [
        np.sum(np.minimum(np.abs(beta), K * unit) ** 2 + 2 * sd**2 * (np.abs(beta) > K * unit))
        for K in grid
    ]
    return Choice(float(grid[np.argmin(risk)]), float(np.sqrt(np.sum(sd**2))))
