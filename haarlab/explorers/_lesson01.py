"""Lesson 01."""

__all__: list[str] = []
