"""Functions that draw on an Axes in the course's style, and `figure`, which provides the Axes."""

from ._figure import figure
from ._lesson01 import series
from ._lesson02 import wavelet_table
from ._lesson03 import coefficient_noise
from ._lesson04 import noise_sample, tail_areas
from ._lesson05 import hiding_place, sequence
from ._lesson06 import corridor, threshold_ladder
from ._lesson07 import ceiling_and_threshold, clipped_levels, clipping_pyramid
from ._lesson09 import tuning_curves
from ._lesson10 import arrivals_fits, arrivals_ready
from ._lesson11 import error_curves, fits_by_K
from ._marks import data, estimate, legend, truth
from ._tree import intervals

__all__ = [
    "arrivals_fits",
    "arrivals_ready",
    "ceiling_and_threshold",
    "clipped_levels",
    "clipping_pyramid",
    "coefficient_noise",
    "corridor",
    "data",
    "error_curves",
    "estimate",
    "figure",
    "fits_by_K",
    "hiding_place",
    "intervals",
    "legend",
    "noise_sample",
    "sequence",
    "series",
    "tail_areas",
    "threshold_ladder",
    "truth",
    "tuning_curves",
    "wavelet_table",
]
