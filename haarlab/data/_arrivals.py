"""_arrivals"""

__all__: list[str] = []
