"""_rate"""

__all__: list[str] = []
