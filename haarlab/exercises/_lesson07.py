"""Exercises of lesson 07."""

from ._exercise import Exercise

EXERCISES: dict[str, Exercise] = {}
