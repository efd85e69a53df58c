"""What a `PartiallyLinearFit` draws of itself."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from ..seasonal import PartiallyLinearFit
from ._figure import own_axes
from ._fits import label_axes, one_series
from ._marks import data, estimate, legend
from ._style import ESTIMATE, FAINT, GREEN, PURPLE, RIVAL, WIDTH, style


def seasonal_fit(fit: PartiallyLinearFit, ax: Axes | None) -> Axes:
    """The data, the fit, and the fit with every season at the mean level."""
    sample = one_series(fit._sample)
    colour, name = _look(fit)
    level = sample.sort(fit.linear + fit.trend) + fit.gamma[1:].mean()
    crowded = sample.n > 30 * fit.period or sample.n > 400
    with own_axes(ax) as ax:
        x = label_axes(ax, sample)
        data(ax, x, sample.y)
        line = {"linewidth": 0.7, "alpha": 0.7} if crowded else {}
        estimate(ax, x, sample.sort(fit.fitted), color=colour, label=f"{name} fit", **line)
        estimate(ax, x, level, color=PURPLE, linewidth=1.6, label="fit without its season")
        legend(ax)
    return ax


def seasonal_components(fit: PartiallyLinearFit, axes: Sequence[Axes] | None) -> list[Axes]:
    """The three terms of (4.10) and the residuals, one above the other."""
    sample = one_series(fit._sample)
    if axes is not None and (isinstance(axes, Axes) or len(axes) != 4):
        raise ValueError(f"axes must hold four Axes, one for each component; got {axes!r}")
    with style():
        if axes is None:
            import matplotlib.pyplot as plt

            _, axes = plt.subplots(4, sharex=True, figsize=(WIDTH, 6), layout="constrained")
        line, season, trend, rest = panels = list(axes)
        x = label_axes(rest, sample)
        width = 0.7 if sample.n > 400 else 2
        estimate(line, x, sample.sort(fit.linear), color=PURPLE)
        estimate(season, x, sample.sort(fit.seasonal), color=GREEN, linewidth=width)
        estimate(trend, x, sample.sort(fit.trend), color=_look(fit)[0])
        rest.axhline(0, color=FAINT, zorder=0)
        data(rest, x, sample.sort(fit.residuals))
        for panel, name in zip(panels, ["linear", "seasonal", "trend", "residuals"], strict=True):
            panel.set_ylabel(name)
        line.figure.align_ylabels(panels)
    return panels


def _look(fit: PartiallyLinearFit) -> tuple[str, str]:
    return (RIVAL, "kernel") if fit.K is None else (ESTIMATE, "wavelet")
