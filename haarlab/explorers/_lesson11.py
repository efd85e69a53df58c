"""Lesson 11."""

__all__: list[str] = []
