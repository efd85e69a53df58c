"""What holds for each exercise of the course."""

import pkgutil
import re
from importlib import import_module

import numpy as np
import pytest

import haarlab as hl
from haarlab.exercises import _all_exercises

EXERCISES = _all_exercises()
every_exercise = pytest.mark.parametrize("name", EXERCISES)


def as_answer(name, function):
    return function if EXERCISES[name].cases else function()


@every_exercise
def test_the_solution_as_shown_is_correct(name):
    source = re.match(r"```python\n(.*?)```", hl.exercises.solution(name), re.DOTALL)[1]
    notebook = {"np": np, "hl": hl}  # all that a learner is sure to have
    exec(source, notebook)
    answer = as_answer(name, notebook[EXERCISES[name].solution.__name__])
    feedback = hl.exercises.check(name, answer)
    assert feedback.status == "correct", feedback


@every_exercise
def test_each_likely_mistake_gets_its_own_message(name):
    assert EXERCISES[name].mistakes
    for message, mistake in EXERCISES[name].mistakes.items():
        feedback = hl.exercises.check(name, as_answer(name, mistake))
        assert feedback.status == "wrong"
        assert message in feedback.message


@every_exercise
@pytest.mark.parametrize("result", [-123.456, "text", [], np.nan, {"a": 1}, np.ones((3, 3, 3))])
def test_nonsense_is_wrong_and_raises_nothing(name, result):
    assert hl.exercises.check(name, as_answer(name, lambda *_: result)).status == "wrong"


@every_exercise
def test_a_stub_is_not_tried(name):
    assert hl.exercises.check(name, as_answer(name, lambda *_: ...)).status == "not tried"


def test_no_name_is_used_twice():
    modules = [m.name for m in pkgutil.iter_modules(hl.exercises.__path__) if "lesson" in m.name]
    lessons = [import_module(f"haarlab.exercises.{module}") for module in modules]
    assert sum(len(lesson.EXERCISES) for lesson in lessons) == len(EXERCISES)
