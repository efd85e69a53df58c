"""Bundled series, the paper's arrivals, and a reader for your own files."""

from . import _arrivals, _bundled, _reader
from ._arrivals import *  # noqa: F403
from ._bundled import *  # noqa: F403
from ._reader import *  # noqa: F403

__all__: list[str] = []
__all__ += _arrivals.__all__
__all__ += _bundled.__all__
__all__ += _reader.__all__
