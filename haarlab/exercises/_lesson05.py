"""Exercises of lesson 05."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
