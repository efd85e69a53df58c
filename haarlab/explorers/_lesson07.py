"""Lesson 07."""

__all__: list[str] = []
