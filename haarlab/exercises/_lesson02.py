"""Exercises of lesson 02."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
