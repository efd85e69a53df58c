"""Exercises of lesson 09."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
