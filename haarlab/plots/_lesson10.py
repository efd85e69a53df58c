"""Lesson 10."""

__all__: list[str] = []
