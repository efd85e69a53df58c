"""A box beside a slider, into which any value of its range can be typed."""

import math
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

SLIDERS = (widgets.IntSlider, widgets.FloatSlider, widgets.FloatLogSlider)


class Number:
    """The value of a slider, or the one typed beside it.

    The browser moves a slider to its nearest step whenever it is set, even through its own
    readout, and reports that as a change. Such an echo must not replace the exact value.
    """

    def __init__(self, slider: Any, changed: Callable[[], None]) -> None:
        self._slider, self._changed = slider, changed
        self._value: float = slider.value
        self._logarithmic = isinstance(slider, widgets.FloatLogSlider)
        self._box = (widgets.IntText if isinstance(slider.value, int) else widgets.FloatText)(
            self._shown(),
            step=None if self._logarithmic else slider.step,
            disabled=slider.disabled,
            tooltip=f"Type a value for {slider.description}",
            layout={"width": "78px", "flex": "none"},
        )
        slider.readout, slider.layout.flex, slider.layout.min_width = False, "1", "0"
        slider.observe(self._moved, names="value")
        self._box.observe(self._typed, names="value")
        widgets.dlink((slider, "disabled"), (self._box, "disabled"))
        self.widget = widgets.HBox([slider, self._box])

    @property
    def value(self) -> float:
        return self._value

    @value.setter
    def value(self, value: float) -> None:
        self._slider.unobserve(self._moved, names="value")
        try:
            self._slider.value = value  # which keeps it in range
        finally:
            self._slider.observe(self._moved, names="value")
        self._take_from_slider()

    def _moved(self, change: Any) -> None:
        before, after = self._steps(self._value), self._steps(change.new)
        from_browser = "value" in self._slider._property_lock
        if not (from_browser and abs(after - before) < 0.501):
            self._take_from_slider()

    def _typed(self, change: Any) -> None:
        if change.new != self._shown():
            self.value = change.new

    def _take_from_slider(self) -> None:
        self._value = self._slider.value
        self._box.value = self._shown()
        self._changed()

    def _steps(self, value: float) -> float:
        position = math.log(value, self._slider.base) if self._logarithmic else value
        return float(position / (self._slider.step or 1e-12))

    def _shown(self) -> float:
        if isinstance(self._value, int) or abs(self._value) >= 1000:
            return round(self._value)
        return float(f"{round(self._value, 12):.4g}")
