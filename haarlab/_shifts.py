"""Averaging the estimator over shifted bases. This is our addition to the paper."""

import numpy as np

from . import _pyramid
from ._checks import Floats
from .thresholding import Rule, shrink


def average(y: Floats, K: float, rule: Rule, shifts: int) -> Floats:
    """The mean of the fits in `shifts` bases, with the series mirrored at both ends."""
    n = y.shape[-1]
    width = n >> _pyramid.critical_level(n)
    if shifts == 1 or width < 2:
        return shrink(y, K, rule)
    offsets = np.unique(np.arange(shifts) * width // shifts)
    padded = np.pad(y, [(0, 0)] * (y.ndim - 1) + [(width, width)], mode="symmetric")
    total = np.zeros(y.shape)
    for s in offsets:
        total[..., : n - s] += shrink(padded[..., width - s :][..., :n], K, rule)[..., s:]
        total[..., n - s :] += shrink(padded[..., 2 * width - s :][..., :n], K, rule)[
            ..., n - width : n - width + s
        ]
    return total / len(offsets)
