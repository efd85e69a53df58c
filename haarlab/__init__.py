"""Trend estimation with a Haar-type basis, after Neumann and Leucht (arXiv:2502.08280).

>>> import haarlab as hl
>>> hl.estimate_trend([1, 3, 2, 8, 7], K=1, rule="hard").trend.round(6)
array([1. , 3. , 2. , 7.5, 7.5])
"""

from importlib import import_module
from typing import Any

from . import signals
from .basis import Coefficients, HaarBasis
from .signals import total_variation
from .smoothers import nadaraya_watson, scott_bandwidth
from .thresholding import garrote, hard, soft, thresholds
from .trend import TrendFit, estimate_trend

__version__ = "0.1.0"

__all__ = [
    "Coefficients",
    "HaarBasis",
    "TrendFit",
    "estimate_trend",
    "garrote",
    "hard",
    "nadaraya_watson",
    "scott_bandwidth",
    "signals",
    "soft",
    "thresholds",
    "total_variation",
]

# These need SciPy, pandas, Matplotlib or ipywidgets, so they load on first use.
_LAZY_MODULES = ("data", "exercises", "explorers", "noise", "plots", "risk", "simulation")
_LAZY_NAMES = {
    "ThreePointPrior": "bayes",
    "fit_partially_linear": "seasonal",
    "fit_partially_linear_kernel": "seasonal",
    "PartiallyLinearFit": "seasonal",
    "tv_denoise": "tv",
}


def __getattr__(name: str) -> Any:
    if name in _LAZY_MODULES:
        return import_module(f".{name}", __name__)
    if name in _LAZY_NAMES:
        return getattr(import_module(f".{_LAZY_NAMES[name]}", __name__), name)
    raise AttributeError(f"module 'haarlab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, *_LAZY_MODULES, *_LAZY_NAMES])
