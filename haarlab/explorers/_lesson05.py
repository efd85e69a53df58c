"""Lesson 05."""

__all__: list[str] = []
