"""The paper's linear rival: the Nadaraya-Watson kernel smoother (Section 5)."""

import datetime as dt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _checks
from ._checks import Floats, Ints
from ._sample import Values, as_sample
from ._times import DAY, as_times


class _Kernel(NamedTuple):
    curved: bool  # the weight is 1 - u^2 rather than 1
    scott: float  # the canonical bandwidth (R / mu_2^2)^(1/5) of the kernel


_KERNELS = {"rectangular": _Kernel(False, 1.740057), "epanechnikov": _Kernel(True, 2.213804)}


def scott_bandwidth(x: Any, *, kernel: str = "epanechnikov") -> float:
    """Scott's rule of thumb, c min(sd(x), IQR(x) / 1.349) n^(-1/5); in days for dates.

    It looks at the design points alone, never at the observations.

    >>> round(scott_bandwidth(np.arange(1, 501) / 500), 4)
    0.1846
    """
    constant = _checks.choice(kernel, "kernel", _KERNELS).scott
    times = as_times(x, "x")
    if times.points.ndim != 1 or times.points.size < 2 or np.ptp(times.numbers()) == 0:
        raise ValueError("x must be one-dimensional with at least two different values")
    return _scott(times.numbers(), constant)


def _scott(x: Floats, constant: float) -> float:
    if x.min() == x.max():
        return 1.0  # every bandwidth gives the same fit
    sd = x.std(ddof=1)
    lower, upper = np.percentile(x, [25, 75])
    spread = min(sd, (upper - lower) / 1.349) or sd  # heavy ties can make the IQR zero
    return float(constant * spread * len(x) ** -0.2)


def nadaraya_watson(
    y: ArrayLike,
    x: Any = None,
    *,
    bandwidth: float | str | dt.timedelta | np.timedelta64 = "scott",
    kernel: str = "epanechnikov",
    nan_policy: str = "raise",
) -> Values:
    """At each x, the weighted mean of the observations no further away than `bandwidth`.

    Parameters
    ----------
    y, x, nan_policy
        As in `estimate_trend`, but here distances in x matter.
    bandwidth : float, timedelta or "scott"
        The half-width of the closed window, in the units of x. For dates a number means days.
    kernel : "epanechnikov" or "rectangular"
        The weight at distance u * bandwidth is 1 - u^2, or 1.

    Examples
    --------
    >>> nadaraya_watson([1, 3, 2, 5, 4, 4, 0, 7], bandwidth=0.3, kernel="rectangular").round(2)
    array([2.  , 2.75, 3.  , 3.6 , 3.  , 4.  , 3.75, 3.67])
    """
    sample = as_sample(y, x, nan_policy)
    curved, constant = _checks.choice(kernel, "kernel", _KERNELS)
    points = sample.times.numbers()
    if isinstance(bandwidth, dt.timedelta | np.timedelta64):
        if sample.times.kind == "numbers":
            raise TypeError(f"bandwidth is the duration {bandwidth}, but x holds plain numbers")
        bandwidth = float(np.timedelta64(bandwidth) / DAY)
    if isinstance(bandwidth, str):
        if bandwidth != "scott":
            raise ValueError(f'bandwidth must be a number or "scott", got {bandwidth!r}')
        b = None
    else:
        b = _checks.real_number(bandwidth, "bandwidth", above=0)

    def smoother(values: Floats, observed: Ints | slice) -> Floats:
        at = points[observed]
        return _window_means(values, at, b or _scott(at, constant), curved)

    return sample.restore(sample.smooth(smoother))


def _window_means(y: Floats, x: Floats, b: float, curved: bool) -> Floats:
    """The smoother for sorted x, from running sums: O(n) memory whatever the bandwidth."""
    # A point exactly b away is inside the window, however x and b were rounded.
    reach = b * (1 + 1e-12) + 2 * np.spacing(np.abs(x).max())
    start, stop = np.searchsorted(x, x - reach), np.searchsorted(x, x + reach, side="right")
    origin = y[..., :1]
    if not curved:
        total = _running_sum(y - origin)
        means: Floats = (total.take(stop, -1) - total.take(start, -1)) / (stop - start)
        return means + origin

    # The weight 1 - u^2 is a polynomial in x, so sums of y, xy and x^2 y suffice. With a distant
    # zero of x they would cancel badly. So cut x into cells wider than a window, measure from
    # the first point of each cell, and add up the two cells that a window can touch.
    cell = np.floor((x - x[0]) / (2.5 * reach))
    anchor = np.searchsorted(cell, cell)
    u = (x - x[anchor]) / b
    split = np.maximum(anchor[stop - 1], start)
    parts = [(lo, hi, (x[anchor[lo]] - x) / b) for lo, hi in ((start, split), (split, stop))]

    def weighted_sum(values: Floats) -> Floats:
        result = np.zeros(values.shape)
        for power in range(3):
            total = _running_sum(values * u**power)
            for lo, hi, shift in parts:  # 1 - (u + shift)^2, power by power
                factor = 1 - shift**2 if power == 0 else -2 * shift if power == 1 else -1
                result += factor * (total.take(hi, -1) - total.take(lo, -1))
        return result

    return weighted_sum(y - origin) / weighted_sum(np.ones(len(x))) + origin


def _running_sum(values: Floats) -> Floats:
    """total[..., i] is the sum of the first i values."""
    total = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.cumsum(values, axis=-1, out=total[..., 1:])
    return total
