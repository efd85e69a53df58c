"""The nonlinear wavelet estimator of a trend (Section 4.2)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _checks
from ._checks import Bools, Floats
from ._sample import Sample, Values, as_sample, continuation
from .basis import Coefficients, HaarBasis
from .thresholding import Rule, as_rule, shrink, thresholds

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class TrendFit:
    """What `estimate_trend` returns.

    Attributes
    ----------
    trend : array or Series
        The estimate at each point, in the caller's order.
    K : float
        The threshold constant.
    rule : str or function
        The threshold rule.
    """

    trend: Values
    K: float
    rule: str | Rule
    _sample: Sample

    @property
    def residuals(self) -> Values:
        """y - trend, and NaN where y is missing."""
        return self._sample.restore(self._sample.y - self._sample.sort(self.trend))

    @property
    def coefficients(self) -> Coefficients:
        """The empirical coefficients of the observed values, before thresholding."""
        y = self._sample.y
        if self._sample.missing is not None:
            missing = self._sample.missing.reshape(-1, self._sample.n)
            if (missing != missing[0]).any():
                raise ValueError(
                    "the series of this batch have different gaps, and so different bases; "
                    "fit one series to see its coefficients"
                )
            y = y[..., ~missing[0]]
        return HaarBasis(y.shape[-1]).transform(y)

    @property
    def kept(self) -> Bools:
        """For each of `coefficients.beta`, whether it survived: |beta| >= t_{n,j}."""
        beta = self.coefficients.beta
        n = beta.shape[-1] + 1
        return np.abs(beta) >= thresholds(n, self.K)[HaarBasis(n).j]

    def predict(self, x: Any) -> Floats:
        """The trend at new points: its value at x_t holds on (x_{t-1}, x_t].

        Before the first point and after the last it stays constant. If the fit had no x,
        point t is at t/n. Dates may be given as ISO text.
        """
        sample = self._sample
        at, trend = sample.times.comparable(x), sample.sort(self.trend)
        return continuation(sample.times.points, trend, at)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the data and the trend, on a new figure unless `ax` is given."""
        from .plots._fits import trend_fit

        return trend_fit(self, ax)

    def plot_coefficients(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the intervals of each level, and mark those whose coefficient survived."""
        from .plots._fits import surviving_coefficients

        return surviving_coefficients(self, ax)

    def __repr__(self) -> str:
        *batch, n = self._sample.y.shape
        size = f"n={n}, batch={tuple(batch)}" if batch else f"n={n}"
        rule = getattr(self.rule, "__name__", self.rule)
        return f"TrendFit({size}, K={self.K:.4g}, rule={rule!r})"


def estimate_trend(
    y: ArrayLike,
    x: Any = None,
    *,
    K: float,
    rule: str | Rule = "soft",
    nan_policy: str = "raise",
) -> TrendFit:
    """Estimate a trend by thresholding its Haar-type coefficients from level J* on.

    Parameters
    ----------
    y : array or Series
        The observations. The last axis is time; leading axes are independent series.
    x : array of numbers or dates, optional
        Their times, in any order. Only that order affects the fit. The default is the index
        of a Series, and t/n otherwise.
    K : float
        The constant in t_{n,j} = K n^(-2/3) 2^(j/2), in the units of y. Zero returns the data.
    rule : "soft", "hard", "garrote" or a function (y, t)
        A function gets an array of coefficients of one level, and that level's threshold.
    nan_policy : "raise" or "omit"
        "omit" fits the observed points, and gives a gap the trend of the next one.

    Examples
    --------
    >>> fit = estimate_trend([1, 3, 2, 8, 7], K=1)
    >>> fit.trend.round(3)
    array([1.765, 2.235, 2.883, 7.058, 7.058])
    >>> fit.kept
    array([ True,  True,  True, False])
    """
    sample = as_sample(y, x, nan_policy)
    K = _checks.real_number(K, "K", at_least=0)
    function = as_rule(rule)
    trend = sample.smooth(lambda values, _: shrink(values, K, function))
    return TrendFit(sample.restore(trend), K, rule, sample)
