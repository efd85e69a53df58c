"""Exercises of lesson 08."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
