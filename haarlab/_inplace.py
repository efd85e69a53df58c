"""The algorithm of `_pyramid`, rearranged for the speed of the estimator.

Levels below J* are never thresholded, so the intervals of that level never interact. The
transform stops at their means, and the data go through in pieces that stay in the CPU cache.

A piece is gathered into one work array, ordered so that on every level all right halves come
first and all left halves after them. Each step is then one operation on two contiguous blocks,
in place. With c intervals in the piece, the array ends up as c means, c differences of level
J*, 2c of the next level, and so on.

A lone point on the finest level serves as both halves of its interval, and gives the difference
zero. Where most points are lone, it is quicker to list the pairs and leave the others out.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ._checks import Floats, Ints
from ._pyramid import critical_level, finest_level

PIECE = 2**16  # entries of the work array


class _Plan(NamedTuple):
    points: Ints  # the point that each entry of the work array starts from
    entries: Ints | None  # the reverse, where looking entries up beats scattering them
    pairs: Ints | slice  # the finest intervals that have a left half in the work array
    sizes: list[int]  # the number of differences by level, coarse first
    shares: list[Floats]  # for all levels but the finest
    scale: Floats  # turns the differences of those levels into coefficients


def change_fine_levels(y: Floats, change: Callable[[Floats, list[int]], None]) -> Floats:
    """Transform series, replace their coefficients from level J* on, and transform back.

    ``change(beta, sizes)`` gets some of the coefficients, level after level, and how many
    there are of each level. It works in place. The order within a level is scrambled, and
    the finest level comes as plain differences, which are sqrt(2n) times its coefficients.
    """
    n = y.shape[-1]
    top, J = critical_level(n), finest_level(n)
    rows = y.reshape(-1, n)
    result = np.empty(rows.shape)
    intervals = max(PIECE >> (J + 1 - top), 1)  # of level J* in a piece
    # An odd height keeps the entries of neighbouring points out of the same cache sets.
    height, width = max((intervals >> top) - 1, 1), min(intervals, 2**top)
    for row in range(0, len(rows), height):
        for first in range(0, 2**top, width):
            piece = slice(row, row + height), slice(first * n >> top, (first + width) * n >> top)
            values = result[piece]
            values[:] = rows[piece]  # in order, which is the quick way into the cache
            count = len(values) * width
            make_plan = _cached_plan if count << (J + 1 - top) <= PIECE else _plan
            plan = make_plan(n, first * n % 2**top, count)
            # Taking out each row's first value keeps a large offset from costing digits.
            origin = values[:, 0].repeat(width) if len(values) > 1 else values[0, :1]
            work, out = values.take(plan.points), values.reshape(-1)
            _round_trip(work, origin, plan, change)
            if plan.entries is None:
                out[plan.points] = work
            else:
                work.take(plan.entries, out=out, mode="clip")
    return result.reshape(y.shape)


def _round_trip(
    work: Floats, origin: Floats, plan: _Plan, change: Callable[[Floats, list[int]], None]
) -> None:
    half = len(work) - plan.sizes[-1]
    lasts, firsts = work[:half], work[half:]  # of the finest intervals
    halves = zip(plan.sizes, plan.shares, strict=False)
    levels = [(work[:m], work[m : 2 * m], share) for m, share in halves]

    firsts -= lasts[plan.pairs]
    by_origin = lasts.reshape(-1, len(origin))
    by_origin -= origin
    lasts[plan.pairs] += 0.5 * firsts
    for right, left, share in reversed(levels):
        left -= right  # now the difference
        right += share * left  # now the mean

    count = half - len(plan.scale)
    coarser = work[count:half]
    coarser *= plan.scale
    change(work[count:], plan.sizes)
    coarser /= plan.scale

    for right, left, share in levels:
        right -= share * left
        left += right
    lasts[plan.pairs] -= 0.5 * firsts
    by_origin += origin
    firsts += lasts[plan.pairs]


def _plan(n: int, remainder: int, count: int) -> _Plan:
    """For `count` intervals of level J*, running on into the next series.

    They begin `remainder` / 2^J* past a point, and nothing else about their place matters.
    """
    top, J = critical_level(n), finest_level(n)
    points = _end_points(n, count) + (remainder << (J - top))
    points >>= J
    half = len(points) // 2
    n_left = np.subtract(points[:half], points[half:], dtype=np.float64)

    pairs: Ints | slice = slice(None)
    if n < 1.35 * 2**J:
        pairs = np.flatnonzero(n_left > 0)
        points[half : half + len(pairs)] = points[pairs] - 1
        points = points[: half + len(pairs)]

    n_left += 1
    n_both = np.empty(half)
    sizes = [count << level for level in range(J - top)]
    for m in reversed(sizes):
        n_left[:m] = np.add(n_left[:m], n_left[m : 2 * m], out=n_both[m : 2 * m])
    n_left, n_both = n_left[count:], n_both[count:]
    share = n_left / n_both
    n_both -= n_left
    n_both *= share
    n_both /= n
    scale = np.sqrt(n_both, out=n_both)
    shares = [share[m - count : 2 * m - count] for m in sizes]
    return _Plan(points, None, pairs, [*sizes, len(points) - half], shares, scale)


@lru_cache(maxsize=32)  # 24 bytes an entry, so 48 MiB at the most
def _cached_plan(n: int, remainder: int, count: int) -> _Plan:
    plan = _plan(n, remainder, count)
    if count <= 2 ** critical_level(n):
        return plan
    entries = np.empty(plan.points.max() + 1, dtype=np.intp)
    entries[plan.points] = np.arange(len(plan.points))
    return plan._replace(entries=entries)


@lru_cache(maxsize=4)
def _end_points(n: int, count: int) -> Ints:
    """2^J_n times the last, then the first, point of each finest interval, before rounding down."""
    J = finest_level(n)
    k = np.arange(count, dtype=np.intp)
    for _ in range(critical_level(n), J):
        k = np.concatenate([2 * k + 1, 2 * k])
    return np.concatenate([(k + 1) * n - 2**J, k * n])
