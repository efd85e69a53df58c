"""Exercises of lesson 04."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
