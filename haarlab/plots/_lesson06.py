"""Lesson 06."""

__all__: list[str] = []
