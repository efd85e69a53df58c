"""Lesson 04."""

__all__: list[str] = []
