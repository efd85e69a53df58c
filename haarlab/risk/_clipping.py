"""_clipping"""

__all__: list[str] = []
