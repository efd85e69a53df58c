"""The manual's examples run, and what it points to exists."""

import doctest
import re
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import haarlab as hl

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = {page: page.read_text(encoding="utf-8") for page in PAGES}


def pages(marker=""):
    chosen = [page for page in PAGES if marker in TEXT[page]]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


@pages("```pycon")
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = "\n".join(re.findall(r"```pycon\n(.*?)```", TEXT[page], re.DOTALL))
    names = {"np": np, "pd": pd, "hl": hl}
    test = doctest.DocTestParser().get_doctest(source, names, page.name, str(page), 0)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    failed, attempted = runner.run(test)
    plt.close("all")
    assert attempted > 0
    assert failed == 0


@pages()
def test_links_names_and_tests_exist(page):
    for link in re.findall(r"\]\((?!https://)([^)#]+)", TEXT[page]):
        assert (page.parent / link).exists(), link
    for name in re.findall(r"`hl\.([\w.]*\w)", TEXT[page]):
        found = hl
        for part in name.split("."):
            found = getattr(found, part)
    for file, test in re.findall(r"`([\w/]+\.py)::(\w+)`", TEXT[page]):
        assert f"def {test}(" in (ROOT / "tests" / file).read_text(encoding="utf-8")
