"""_reader"""

__all__: list[str] = []
