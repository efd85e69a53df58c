"""The O(n) algorithm behind the Haar-type basis.

An interval whose halves hold n_L and n_R points, with means m_L and m_R, has

    mean  = m_R + share * (m_L - m_R),    share = n_L / (n_L + n_R),
    beta  = scale * (m_L - m_R),          scale = sqrt(n_L n_R / (n (n_L + n_R))).

`analyse` applies this from the finest level up, and `synthesise` undoes it. An interval of the
finest level holds one point or two. A single point is put in both halves, so that the missing
wavelet gets the coefficient 0 and level j has 2^j entries throughout.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ._checks import Floats, Ints

PIECE = 2**15  # values handled at a time: with its temporaries, a piece stays in the CPU cache


def finest_level(n: int) -> int:
    """J_n, with 2^J_n < n <= 2^(J_n + 1). It is -1 for n = 1, which has no wavelet."""
    return (n - 1).bit_length() - 1


def critical_level(n: int) -> int:
    """J*, the smallest j with 8^j >= n."""
    return -(-(n - 1).bit_length() // 3)


def edges(n: int, j: int, first: int = 0, stop: int | None = None) -> Ints:
    """floor(k n / 2^j) for k = first..stop: interval (j, k) is y[edges[k - 1]:edges[k]]."""
    k = np.arange(first, (2**j if stop is None else stop) + 1, dtype=np.intp)
    cuts: Ints = k * n >> j
    return cuts


class Level(NamedTuple):
    j: int
    share: Floats | float
    scale: Floats | float


class Pyramid(NamedTuple):
    """All that `analyse` and `synthesise` need for some adjacent intervals of one level."""

    span: slice  # the points under these intervals
    point_of_slot: Ints  # two slots for each interval of the finest level
    slot_of_point: Ints
    levels: tuple[Level, ...]  # coarse first


def pyramid(n: int, top: int = 0, first: int = 0, stop: int = 1) -> Pyramid:
    """The pyramid under intervals first + 1, ..., stop of level `top`; all of it by default."""
    small = (stop - first) << (finest_level(n) + 1 - top) <= PIECE
    return (_cached if small else _build)(n, top, first, stop)


def _build(n: int, top: int, first: int, stop: int) -> Pyramid:
    J = finest_level(n)
    if top > J:  # only for n <= 2: the intervals are single points
        return Pyramid(slice(0, n), np.arange(n), np.arange(n), ())
    ends = edges(n, J, first << (J - top), stop << (J - top))
    span = slice(int(ends[0]), int(ends[-1]))
    ends -= span.start
    point_of_slot = np.empty(2 * (len(ends) - 1), dtype=np.intp)
    point_of_slot[0::2], point_of_slot[1::2] = ends[:-1], ends[1:] - 1
    slot_of_point = np.empty(ends[-1], dtype=np.intp)
    slot_of_point[point_of_slot] = np.arange(len(point_of_slot))

    levels = [Level(J, 0.5, math.sqrt(0.5 / n))]
    counts = (ends[1:] - ends[:-1]).astype(np.float64)
    for j in range(J - 1, top - 1, -1):
        n_left, n_right = counts[0::2], counts[1::2]
        counts = n_left + n_right
        share = n_left / counts
        levels.append(Level(j, share, np.sqrt(share * n_right / n)))
    return Pyramid(span, point_of_slot, slot_of_point, tuple(reversed(levels)))


_cached = lru_cache(maxsize=64)(_build)  # 24 bytes a slot, so 48 MiB at the most


def pieces(n: int, top: int) -> Iterator[Pyramid]:
    """Pyramids of about PIECE slots that together cover level `top`. They are independent."""
    step = min(max(PIECE >> (finest_level(n) + 1 - top), 1), 2**top)
    return (pyramid(n, top, first, first + step) for first in range(0, 2**top, step))


def analyse(y: Floats, plan: Pyramid) -> tuple[Floats, list[Floats]]:
    """From the values in `plan.span` to the means of its top intervals and beta by level."""
    means = y.take(plan.point_of_slot, axis=-1)
    betas = []
    for _, share, scale in reversed(plan.levels):
        right = means[..., 1::2]
        difference = means[..., 0::2] - right
        means = share * difference
        means += right
        difference *= scale
        betas.append(difference)
    return means, betas[::-1]


def synthesise(means: Floats, betas: Sequence[Floats], plan: Pyramid) -> Floats:
    """The inverse of `analyse`."""
    for (_, share, scale), beta in zip(plan.levels, betas, strict=True):
        difference = beta / scale
        halves = np.empty((*means.shape[:-1], 2 * means.shape[-1]))
        right = np.subtract(means, share * difference, out=halves[..., 1::2])
        np.add(right, difference, out=halves[..., 0::2])
        means = halves
    return means.take(plan.slot_of_point, axis=-1)
