"""Exercises of lesson 06."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
