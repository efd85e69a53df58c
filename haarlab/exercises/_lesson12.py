"""Exercises of lesson 12."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
