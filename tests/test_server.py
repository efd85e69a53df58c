"""Saving keeps an explorer's picture, drops its widget, and touches nothing else."""

from copy import deepcopy

import ipywidgets
import pytest
from nbformat import v4

from haarlab._server import _keep_pictures
from haarlab.explorers import Explorer

WIDGET = "application/vnd.jupyter.widget-view+json"


def saving(*bundles):
    outputs = [v4.new_output("display_data", data) for data in bundles]
    cell = v4.new_code_cell("mine", outputs=[*outputs, v4.new_output("stream", text="1")])
    return {"type": "notebook", "content": v4.new_notebook(cells=[v4.new_markdown_cell(), cell])}


def test_only_the_explorers_widget_is_dropped():
    explorer = Explorer(lambda ax: None, {}, description="Empty axes")
    slider = ipywidgets.IntSlider()._repr_mimebundle_()
    model = saving(explorer._repr_mimebundle_()[0], slider, slider | {"image/png": "AAAA"})
    expected = deepcopy(model)
    del expected["content"].cells[1].outputs[0].data[WIDGET]
    _keep_pictures(model=model, path="a.ipynb")
    assert model == expected


@pytest.mark.parametrize("model", [{"type": "file", "content": "text"}, {"type": "notebook"}, {}])
def test_other_saves_pass_unchanged(model):
    expected = deepcopy(model)
    _keep_pictures(model=model, path="a")
    assert model == expected
