"""Exercises of lesson 10."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
