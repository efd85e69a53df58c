"""Lesson 03."""

__all__: list[str] = []
