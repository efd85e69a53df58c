"""The pictures behind `Study.plot` and `GridSearch.plot`."""

from typing import TYPE_CHECKING

from matplotlib.axes import Axes

if TYPE_CHECKING:
    from ..simulation import GridSearch, Study


def _axes(ax: Axes | None) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(layout="constrained")
    return ax


def error_boxes(result: "Study", ax: Axes | None = None) -> Axes:
    """A box plot of each estimator's errors, with a diamond at the mean."""
    ax = _axes(ax)
    ax.boxplot(
        result.errors.to_numpy(), tick_labels=[str(c) for c in result.errors], showmeans=True
    )
    ax.set_ylabel("mean squared error")
    return ax


def error_curve(result: "GridSearch", ax: Axes | None = None) -> Axes:
    """The mean error against the parameter."""
    ax = _axes(ax)
    mean = result.mean.sort_index()
    ax.plot(mean.index, mean.to_numpy(), marker=".")
    ax.set(xlabel=str(mean.index.name), ylabel="mean squared error")
    return ax
