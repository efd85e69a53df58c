"""The course's widgets. Each function returns a fresh `Explorer`; end a cell with the call."""

from . import (
    _lesson01,
    _lesson02,
    _lesson03,
    _lesson04,
    _lesson05,
    _lesson06,
    _lesson07,
    _lesson08,
    _lesson09,
    _lesson10,
    _lesson11,
    _lesson12,
)
from ._frame import Explorer
from ._lesson01 import *  # noqa: F403
from ._lesson02 import *  # noqa: F403
from ._lesson03 import *  # noqa: F403
from ._lesson04 import *  # noqa: F403
from ._lesson05 import *  # noqa: F403
from ._lesson06 import *  # noqa: F403
from ._lesson07 import *  # noqa: F403
from ._lesson08 import *  # noqa: F403
from ._lesson09 import *  # noqa: F403
from ._lesson10 import *  # noqa: F403
from ._lesson11 import *  # noqa: F403
from ._lesson12 import *  # noqa: F403

__all__ = ["Explorer"]
__all__ += _lesson01.__all__
__all__ += _lesson02.__all__
__all__ += _lesson03.__all__
__all__ += _lesson04.__all__
__all__ += _lesson05.__all__
__all__ += _lesson06.__all__
__all__ += _lesson07.__all__
__all__ += _lesson08.__all__
__all__ += _lesson09.__all__
__all__ += _lesson10.__all__
__all__ += _lesson11.__all__
__all__ += _lesson12.__all__
