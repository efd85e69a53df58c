"""Exact risks, and the paper's bounds with their constants."""

from . import _clipping, _moments, _rate, _rules, _sparsity
from ._clipping import *  # noqa: F403
from ._moments import *  # noqa: F403
from ._rate import *  # noqa: F403
from ._rules import *  # noqa: F403
from ._sparsity import *  # noqa: F403

__all__: list[str] = []
__all__ += _clipping.__all__
__all__ += _moments.__all__
__all__ += _rate.__all__
__all__ += _rules.__all__
__all__ += _sparsity.__all__
