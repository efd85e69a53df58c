"""Lesson 09."""

__all__: list[str] = []
