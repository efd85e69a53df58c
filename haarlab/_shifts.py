"""Averaging the estimator over shifted bases. This is our addition to the paper.

A shifted basis is the paper's with every interval moved s points to the left, and with one more
interval of level J* to cover the right end. Beyond its ends the series is mirrored, not wrapped
round, so ends that differ make no jump.

The average is weighted, point by point. A basis that cuts cleanly at a jump needs few large
coefficients there, and deserves more trust than one that straddles it. With E the clipped energy
sum of min(beta^2, t^2) of the wavelets that cover the point, and t* the threshold of level J*,
a basis has the weight (1 + E / (4 t*)^2)^(-4).
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from . import _pyramid
from ._checks import Floats, Ints
from .thresholding import Rule, shrink, thresholds

_PIECE = 2**15  # values handled at a time, to stay in the CPU cache


def offsets(n: int, shifts: int) -> list[int]:
    """Different shifts below the width of an interval of level J*, starting with 0.

    Steps of about the golden section of that width spread evenly over the intervals of every
    level. Equal parts of it would all leave the fine levels as they are.
    """
    width = -(-n >> _pyramid.critical_level(n))
    step = round(width * (3 - math.sqrt(5)) / 2)
    while math.gcd(step, width) > 1:
        step += 1
    return [i * step % width for i in range(min(shifts, width))]


def average(y: Floats, K: float, rule: Rule, shifts: int) -> Floats:
    """The weighted mean of the fits in `shifts` bases, for checked, time-ordered series."""
    if shifts == 1 or K == 0 or y.shape[-1] <= 2:
        return shrink(y, K, rule)
    n = y.shape[-1]
    rows = y.reshape(-1, n)
    trend = np.empty(rows.shape)
    step = max(_PIECE // (2 * n), 1)
    for first in range(0, len(rows), step):
        some = slice(first, first + step)
        read: Callable[..., Any] = partial(rows[some].take, axis=-1)
        for span, fit in stretches(read, n, K, rule, shifts):
            trend[some, span] = fit
    return trend.reshape(y.shape)


def stretches(
    read: Callable[[Ints], Floats], n: int, K: float, rule: Rule, shifts: int
) -> Iterator[tuple[slice, Floats]]:
    """The average from left to right: each stretch as soon as every basis has covered it.

    `read(positions)` gives the values there, a row for each series. K is positive and n > 2.
    """
    t, moves = thresholds(n, K), offsets(n, shifts)
    reach = max(moves)
    origin = read(np.arange(1))  # taking it out keeps a large offset from costing digits
    carried = np.zeros((2, len(origin), reach))
    for tree in _trees(n):
        start, size = tree.start - reach, tree.stop - tree.start
        at = np.arange(start, tree.stop)
        y = read(np.minimum(np.maximum(at, -1 - at), 2 * n - 1 - at)) - origin  # mirrored
        sums = np.zeros((2, *y.shape))  # of weight * fit, and of weight
        sums[..., :reach] = carried
        step = max(_PIECE // y.size, 1)
        for first in range(0, len(moves), step):
            spans = [slice(reach - s, reach - s + size) for s in moves[first : first + step]]
            terms = _weighted_fits(np.array([y[:, span] for span in spans]), tree, t, rule)
            for i, span in enumerate(spans):
                sums[..., span] += terms[:, i]
        carried = sums[..., size:]
        low, high = (min(max(end, 0), n) for end in (start, start + size))
        total, weight = sums[..., low - start : high - start]
        yield slice(low, high), total / weight + origin


class _Tree(NamedTuple):
    """Some adjacent intervals of level J* and all below them, laid out as in `_pyramid`."""

    start: int
    stop: int
    point_of_slot: Ints
    slot_of_point: Ints
    levels: list[tuple[int, Floats | float, Floats | float]]  # j, share, scale; fine first


def _trees(n: int) -> Iterator[_Tree]:
    top, J = _pyramid.critical_level(n), _pyramid.finest_level(n)
    count = 2**top + 1
    groups = min(-(-n // _PIECE), count)
    for i in range(groups):
        first, stop = i * count // groups, (i + 1) * count // groups
        cuts = _pyramid.edges(n, J, first << (J - top), stop << (J - top))
        point_of_slot = np.stack([cuts[:-1], cuts[1:] - 1], axis=-1).ravel() - cuts[0]
        slot_of_point = np.empty(cuts[-1] - cuts[0], dtype=np.intp)
        slot_of_point[point_of_slot] = np.arange(len(point_of_slot))
        tree = _Tree(cuts[0], cuts[-1], point_of_slot, slot_of_point, [(J, 0.5, (2 * n) ** -0.5)])
        sizes = np.diff(cuts).astype(np.float64)
        for j in range(J - 1, top - 1, -1):
            left, right = sizes[0::2], sizes[1::2]
            sizes = left + right
            share = left / sizes
            tree.levels.append((j, share, np.sqrt(share * right / n)))
        yield tree


def _weighted_fits(y: Floats, tree: _Tree, t: Floats, rule: Rule) -> Floats:
    """weight * fit and weight at each point, stacked along a new first axis."""
    means = y.take(tree.point_of_slot, axis=-1)
    betas = []
    for _, share, scale in tree.levels:
        difference = means[..., 0::2] - means[..., 1::2]
        means = means[..., 1::2] + share * difference
        betas.append(scale * difference)

    unit = 4 * max(float(t[tree.levels[-1][0]]), 5e-324)  # t* may have underflowed
    energy = np.ones(means.shape)
    for j, share, scale in reversed(tree.levels):
        beta = betas.pop()
        if energy.shape != beta.shape:
            energy = energy.repeat(2, axis=-1)
        energy += (np.minimum(np.abs(beta), t[j]) / unit) ** 2
        difference = rule(beta, t[j]) / scale
        halves = np.empty((*means.shape[:-1], 2 * means.shape[-1]))
        right = np.subtract(means, share * difference, out=halves[..., 1::2])
        np.add(right, difference, out=halves[..., 0::2])
        means = halves

    terms = np.empty((2, *y.shape))
    terms[1] = np.square(np.square(1 / energy)).take(tree.slot_of_point >> 1, axis=-1)
    np.multiply(terms[1], means.take(tree.slot_of_point, axis=-1), out=terms[0])
    return terms
