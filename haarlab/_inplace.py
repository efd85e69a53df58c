"""The algorithm of `_pyramid`, rearranged for the speed of the estimator.

Levels below J* are never thresholded, so the intervals of that level never interact. The
transform stops at their means, and the data go through in pieces that stay in the CPU cache.

A piece is gathered into one work array, ordered so that on every level all right halves come
first and all left halves after them. Each step is then one operation on two contiguous blocks,
in place. With c intervals in the piece, the array ends up as c means, c differences of level
J*, 2c of the next level, and so on.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ._checks import Floats, Ints
from ._pyramid import critical_level, finest_level

PIECE = 2**15  # entries of the work array


class _Plan(NamedTuple):
    points: Ints  # the point that each entry of the work array starts from
    shares: list[Floats | float]  # by level, coarse first
    scale: Floats  # turns the differences of all levels into coefficients


def change_fine_levels(y: Floats, change: Callable[[Floats, list[int]], None]) -> Floats:
    """Transform series, replace their coefficients from level J* on, and transform back.

    ``change(beta, sizes)`` gets some of the coefficients, level after level, and how many
    there are of each level. It works in place. The order within a level is scrambled.
    """
    n = y.shape[-1]
    top, J = critical_level(n), finest_level(n)
    rows = y.reshape(-1, n)
    result = np.empty(rows.shape)
    intervals = max(PIECE >> (J + 1 - top), 1)  # of level J* in a piece
    height, width = max(intervals >> top, 1), min(intervals, 2**top)
    for row in range(0, len(rows), height):
        for first in range(0, 2**top, width):
            piece = slice(row, row + height), slice(first * n >> top, (first + width) * n >> top)
            # Taking out each row's first value keeps a large offset from costing digits.
            values, out = rows[piece], result[piece]
            origin = values[:, :1] if len(values) > 1 else values[0, 0]
            np.subtract(values, origin, out=out)
            count = len(values) * width
            plan = (_cached_plan if count << (J + 1 - top) <= PIECE else _plan)(n, first, count)
            _round_trip(out.reshape(-1), plan, count, change)
            out += origin
    return result.reshape(y.shape)


def _round_trip(
    values: Floats, plan: _Plan, count: int, change: Callable[[Floats, list[int]], None]
) -> None:
    work = values.take(plan.points)
    sizes = [count << level for level in range(len(plan.shares))]
    levels = [(work[:m], work[m : 2 * m], s) for m, s in zip(sizes, plan.shares, strict=True)]
    for right, left, share in reversed(levels):
        left -= right  # now the difference
        right += share * left  # now the mean
    beta = work[count:]
    beta *= plan.scale
    change(beta, sizes)
    beta /= plan.scale
    for right, left, share in levels:
        right -= share * left
        left += right
    values[plan.points] = work


def _plan(n: int, first: int, count: int) -> _Plan:
    """For `count` intervals of level J* after the `first`, running on into the next series."""
    top, J = critical_level(n), finest_level(n)
    points = _end_points(n, count) + ((first * n % 2**top) << (J - top))
    points >>= J

    half = len(points) // 2
    n_left = np.subtract(points[:half], points[half:], dtype=np.float64)
    n_left += 1
    n_both = np.empty(half)
    sizes = [count << level for level in range(J - top)]
    for m in reversed(sizes):
        n_left[:m] = np.add(n_left[:m], n_left[m : 2 * m], out=n_both[m : 2 * m])
    n_left, n_both = n_left[count:], n_both[count:]
    share = n_left / n_both
    scale = np.full(2 * half - count, math.sqrt(0.5 / n))  # right for the finest level
    n_both -= n_left
    n_both *= share
    n_both /= n
    np.sqrt(n_both, out=scale[: half - count])
    return _Plan(points, [*(share[m - count : 2 * m - count] for m in sizes), 0.5], scale)


_cached_plan = lru_cache(maxsize=64)(_plan)  # 20 bytes an entry, so 40 MiB at the most


@lru_cache(maxsize=4)
def _end_points(n: int, count: int) -> Ints:
    """2^J_n times the last, then the first, point of each finest interval, before rounding down."""
    J = finest_level(n)
    k = np.arange(count, dtype=np.intp)
    for _ in range(critical_level(n), J):
        k = np.concatenate([2 * k + 1, 2 * k])
    return np.concatenate([(k + 1) * n - 2**J, k * n])
