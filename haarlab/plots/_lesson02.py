"""Lesson 02."""

__all__: list[str] = []
