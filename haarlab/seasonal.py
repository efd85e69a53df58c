"""The partially linear model: a line, a season and a trend with breaks (Section 4.3)."""

import datetime as dt
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _checks
from ._calendar import Steps, count_steps
from ._checks import Floats, Ints
from ._sample import Sample, Values, as_sample
from .smoothers import nadaraya_watson
from .thresholding import Rule
from .trend import estimate_trend

if TYPE_CHECKING:
    from collections.abc import Sequence

    from matplotlib.axes import Axes

__all__ = ["PartiallyLinearFit", "fit_partially_linear", "fit_partially_linear_kernel"]


@dataclass(frozen=True, eq=False)
class PartiallyLinearFit:
    """What `fit_partially_linear` and `fit_partially_linear_kernel` return.

    The series are in the caller's order, and are pandas Series if y was one.

    Attributes
    ----------
    gamma : array
        gamma[0] is the rise of the line from the first observation to the last. gamma[1] to
        gamma[period] are the levels of the seasons; the earliest point is in season 1.
    linear, seasonal, trend : array or Series
        The three terms of (4.10). `seasonal` carries the overall level.
    period : int
        The number of seasons.
    step : str
        What one season was taken to be, such as "month" or "working day".
    K, noise_sd : float, array or None
        As in `TrendFit`; None for a kernel fit.
    """

    gamma: Floats
    linear: Values
    seasonal: Values
    trend: Values
    period: int
    step: str
    K: Any
    noise_sd: Any
    _sample: Sample
    _settings: str

    @property
    def fitted(self) -> Values:
        """linear + seasonal + trend, also where y is missing."""
        return self._sample.restore(self._fitted_in_time_order())

    @property
    def residuals(self) -> Values:
        """y - fitted, and NaN where y is missing."""
        return self._sample.restore(self._sample.y - self._fitted_in_time_order())

    def _fitted_in_time_order(self) -> Floats:
        sort = self._sample.sort
        return sort(self.linear) + sort(self.trend) + sort(self.seasonal)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the data, the fit, and the fit without its season."""
        from .plots._seasonal import seasonal_fit

        return seasonal_fit(self, ax)

    def plot_components(self, axes: "Sequence[Axes] | None" = None) -> "Sequence[Axes]":
        """Draw the line, the season, the trend and the residuals, on four axes."""
        from .plots._seasonal import seasonal_components

        return seasonal_components(self, axes)

    def __repr__(self) -> str:
        *batch, n = self._sample.y.shape
        size = f"n={n}, batch={tuple(batch)}" if batch else f"n={n}"
        step = "" if self.step == "step" else f", step={self.step!r}"
        return f"PartiallyLinearFit({size}, period={self.period}{step}, {self._settings})"


def fit_partially_linear(
    y: ArrayLike,
    x: Any = None,
    *,
    period: int,
    K: float | str = "auto",
    rule: str | Rule = "soft",
    shifts: int = 1,
    nan_policy: str = "raise",
) -> PartiallyLinearFit:
    """Fit a line and a season by least squares, then a wavelet trend to what is left.

    Parameters
    ----------
    y : array or Series
        At least two cycles of observations. The last axis is time.
    x : array of numbers or dates, optional
        Their times, in any order; the default is the index of a Series. They must lie on a
        regular grid, but points may be absent: the others keep their seasons.
    period : int
        The steps in a cycle: 12 for months in a year, 7 for days in a week, 5 for working days.
    K, rule, shifts
        As in `estimate_trend`. The paper takes a given K, "soft" and one shift.
    nan_policy : "raise" or "omit"
        "omit" fits the observed points and fills in every component at the others.

    Notes
    -----
    By the identifiability condition (4.11) the trend has no slope and no seasonal pattern of its
    own. So a break also tilts `linear`: read `linear + trend` as the movement of the series.

    Examples
    --------
    >>> y = np.tile([10, 14, 12, 8], 4) + np.repeat([0, 5, 5, 0], 4)
    >>> fit = fit_partially_linear(y, period=4, K=0.1)
    >>> fit.gamma[1:]
    array([12.5, 16.5, 14.5, 10.5])
    >>> fit.trend[::4]
    array([-2.5,  2.5,  2.5, -2.5])
    """
    first = _first_step(as_sample(y, x, nan_policy), period)
    second = estimate_trend(
        first.remainder, first.x, K=K, rule=rule, shifts=shifts, nan_policy=nan_policy
    )
    settings = f"K={second.K:.4g}, " if np.ndim(second.K) == 0 else ""
    settings += f"rule={getattr(rule, '__name__', rule)!r}"
    settings += f", shifts={shifts}" if shifts != 1 else ""
    return first.with_trend(second.trend, settings, second.K, second.noise_sd)


def fit_partially_linear_kernel(
    y: ArrayLike,
    x: Any = None,
    *,
    period: int,
    bandwidth: float | str | dt.timedelta | np.timedelta64 = "scott",
    kernel: str = "epanechnikov",
    nan_policy: str = "raise",
) -> PartiallyLinearFit:
    """The rival of Section 5.2: the same line and season, then a Nadaraya-Watson trend.

    Parameters
    ----------
    y, x, period, nan_policy
        As in `fit_partially_linear`.
    bandwidth, kernel
        As in `nadaraya_watson`: a half-width in the units of x, or in days for dates.

    Examples
    --------
    >>> y = np.tile([10, 14, 12, 8], 4) + np.repeat([0, 5, 5, 0], 4)
    >>> fit = fit_partially_linear_kernel(y, range(16), period=4, bandwidth=2, kernel="rectangular")
    >>> fit.trend[1:7].round(1)
    array([-2.5, -1.5, -0.5,  0.5,  1.5,  2.5])
    """
    first = _first_step(as_sample(y, x, nan_policy), period)
    trend = nadaraya_watson(
        first.remainder, first.x, bandwidth=bandwidth, kernel=kernel, nan_policy=nan_policy
    )
    return first.with_trend(trend, f"bandwidth={bandwidth}, kernel={kernel!r}")


class _FirstStep(NamedTuple):
    """The least-squares part of a fit, in time order."""

    sample: Sample
    step: str
    gamma: Floats
    linear: Floats
    seasonal: Floats
    remainder: Floats

    @property
    def x(self) -> Any:
        return self.sample.times.points

    def with_trend(
        self, trend: Floats, settings: str, K: Any = None, noise_sd: Any = None
    ) -> PartiallyLinearFit:
        linear, seasonal, m = map(self.sample.restore, (self.linear, self.seasonal, trend))
        period = self.gamma.shape[-1] - 1
        return PartiallyLinearFit(
            self.gamma, linear, seasonal, m, period, self.step, K, noise_sd, self.sample, settings
        )


def _first_step(sample: Sample, period: int) -> _FirstStep:
    period = _checks.whole_number(period, "period")
    _require_two_cycles(sample.n, period)
    if sample.given_times is None:
        steps = Steps(np.arange(sample.n), "step")
    else:
        steps = count_steps(sample.given_times, period)
    t, season = steps.t, steps.t % period

    y = sample.y
    gamma, z = np.empty((*y.shape[:-1], period + 1)), np.empty(y.shape)
    groups = [((), np.arange(sample.n))] if sample.missing is None else sample.rows()
    for row, observed in groups:
        seen = t[observed]
        _require_every_season(seen, period)
        z[row] = column = (t - seen.mean()) / np.ptp(seen)
        gamma[row] = _least_squares(y[row][..., observed], column[observed], season[observed])

    linear, seasonal = gamma[..., :1] * z, gamma[..., 1:].take(season, axis=-1)
    return _FirstStep(sample, steps.unit, gamma, linear, seasonal, y - seasonal - linear)


def _least_squares(y: Floats, z: Floats, season: Ints) -> Floats:
    """(X'X)^(-1) X'y without X, whose columns are z and the indicators of the seasons.

    The slope is that of y on z once each has lost its seasonal means (Frisch and Waugh).
    """
    order, sizes = np.argsort(season, kind="stable"), np.bincount(season)

    def means(values: Floats) -> Floats:
        sums = np.add.reduceat(values.take(order, axis=-1), sizes.cumsum() - sizes, axis=-1)
        return sums / sizes

    origin = y[..., :1]
    y = y - origin
    y_means, z_means = means(y), means(z)
    within = z - z_means[season]
    slope = ((y - y_means.take(season, axis=-1)) @ within / (within @ within))[..., None]
    return np.concatenate([slope, y_means - slope * z_means + origin], axis=-1)


def _require_two_cycles(count: int, period: int) -> None:
    if count < 2 * period:
        raise ValueError(
            f"period={period} needs at least two cycles, that is values at {2 * period} different "
            f"times, but y has {count}; give a longer series or a shorter period"
        )


def _require_every_season(t: Ints, period: int) -> None:
    _require_two_cycles(len(np.unique(t)), period)
    empty = np.flatnonzero(np.bincount(t % period, minlength=period) == 0)
    if empty.size:
        raise ValueError(
            f"y has no value in {empty.size} of the {period} seasons, the first being season "
            f"{empty[0] + 1}, so their levels cannot be estimated; check period and x"
        )
