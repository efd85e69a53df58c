"""Lesson 08."""

__all__: list[str] = []
