"""Checks, hints and solutions for the lessons' exercises.

>>> import haarlab as hl
>>> hl.exercises.check("total_variation", lambda m: abs(m[-1] - m[0])).status
'wrong'
"""

import ast
import inspect
import pkgutil
import textwrap
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from .._checks import choice
from ._exercise import Exercise, Status, assess

__all__ = ["Feedback", "check", "hint", "solution"]


@dataclass(frozen=True)
class Feedback:
    """What `check` says. In a notebook it comes with the hint and the solution, both folded.

    Attributes
    ----------
    exercise : str
    status : "correct", "wrong" or "not tried"
    message : str
    """

    exercise: str
    status: Status
    message: str

    def __repr__(self) -> str:
        return f"{_VERDICTS[self.status]} {self.message}".strip()

    def _repr_markdown_(self) -> str:
        folds = {} if self.status == "correct" else {"Hint": hint(self.exercise)}
        folds["Solution"] = solution(self.exercise)
        return f"**{_VERDICTS[self.status]}** {self.message}\n\n" + "\n".join(
            f"<details><summary>{title}</summary>\n\n{text}\n\n</details>"
            for title, text in folds.items()
        )


_VERDICTS = {"correct": "✓ Correct.", "wrong": "✗ Not yet.", "not tried": "Not tried yet."}


class _Markdown(str):
    def _repr_markdown_(self) -> str:
        return str(self)


def check(name: str, answer: Any) -> Feedback:
    """Judge your answer to an exercise. A wrong or missing answer never raises an error."""
    return Feedback(name, *assess(_exercise(name), answer))


def hint(name: str) -> str:
    """A nudge towards the answer."""
    return _Markdown(_exercise(name).hint)


def solution(name: str) -> str:
    """The model answer, with its explanation."""
    exercise = _exercise(name)
    return _Markdown(f"```python\n{_plain_source(exercise.solution)}```\n\n{exercise.explanation}")


def _plain_source(function: Any) -> str:
    """A function's source as a learner would write it: without type annotations."""
    source = textwrap.dedent(inspect.getsource(function))
    node: Any = ast.parse(source).body[0]
    for argument in ast.walk(node.args):
        if isinstance(argument, ast.arg):
            argument.annotation = None
    body = source[source.index(":\n") + 2 :]
    return f"def {node.name}({ast.unparse(node.args)}):\n{body}"


def _exercise(name: str) -> Exercise:
    return choice(name, "name", _all_exercises())


@cache
def _all_exercises() -> dict[str, Exercise]:
    lessons = [m.name for m in pkgutil.iter_modules(__path__) if m.name.startswith("_lesson")]
    modules = [import_module(f".{lesson}", __name__) for lesson in lessons]
    return {name: exercise for module in modules for name, exercise in module.EXERCISES.items()}
