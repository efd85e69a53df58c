"""Exercises of lesson 11."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
