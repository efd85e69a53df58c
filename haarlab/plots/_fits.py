"""What a `TrendFit` draws of itself."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._sample import Sample
from ..basis import HaarBasis
from ..trend import TrendFit
from ._figure import own_axes
from ._marks import data, estimate, legend
from ._style import ESTIMATE, FAINT, SKY
from ._tree import intervals, level_axis


def trend_fit(fit: TrendFit, ax: Axes | None) -> Axes:
    """The data, and the trend as the step function that `predict` evaluates."""
    sample = one_series(fit._sample)
    with own_axes(ax) as ax:
        x = label_axes(ax, sample)
        data(ax, x, sample.y)
        estimate(ax, x, sample.sort(fit.trend), drawstyle="steps-pre")
        legend(ax)
    return ax


def surviving_coefficients(fit: TrendFit, ax: Axes | None) -> Axes:
    """Each wavelet's interval, coloured by what became of its coefficient."""
    one_series(fit._sample)
    kept = fit.kept
    basis = HaarBasis(len(kept) + 1)
    j, k = basis.j, basis.k
    left, right = ((k - 1) * basis.n >> j) + 0.5, (k * basis.n >> j) + 0.5
    coarse = j < basis.critical_level
    fates = [
        ("set to zero", FAINT, ~kept),
        ("survived", ESTIMATE, kept & ~coarse),
        ("never thresholded", SKY, coarse),
    ]
    with own_axes(ax) as ax:
        for label, colour, chosen in fates:
            for wide in (True, False):  # a white edge would hide a narrow box
                boxes = chosen & ((j < 7) == wide)
                edge = "white" if wide else colour
                options = {"facecolor": colour, "edgecolor": edge, "label": label}
                intervals(ax, j[boxes], left[boxes], right[boxes], **options)
        level_axis(ax, max(basis.finest_level, 0))
        ax.set(xlim=(0.5, basis.n + 0.5), xlabel="observation t")
        legend(ax)
    return ax


def one_series(sample: Sample) -> Sample:
    """Refuse a batch, which has no one picture."""
    if sample.y.ndim > 1:
        raise ValueError(
            f"this fit holds a batch of shape {sample.y.shape[:-1]}; fit one series to plot it"
        )
    return sample


def label_axes(ax: Axes, sample: Sample) -> Any:
    """Name the axes after the caller's Series, and return the points for the x axis."""
    times = sample.times
    unnamed = {"dates": "date", "durations": "days", "numbers": "x"}[times.kind]
    # A caller's names are text, never formulas.
    ax.set_xlabel(str(getattr(sample.index, "name", None) or unnamed), parse_math=False)
    ax.set_ylabel("y" if sample.name is None else str(sample.name), parse_math=False)
    return times.points / np.timedelta64(1, "D") if times.kind == "durations" else times.points
