"""Lesson 12."""

__all__: list[str] = []
