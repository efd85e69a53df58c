"""Exercises of lesson 03."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
