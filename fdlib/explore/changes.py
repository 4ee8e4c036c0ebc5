"""Notice any change to a figure, other than plotting on its axes and wording their titles.

No list of matplotlib's methods could be complete, so this compares the attributes of every part of the figure.
"""

import warnings
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Ticker
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ticker import Formatter, Locator

PARTS = Artist, Ticker, Formatter, Locator, FontProperties
# What plotting itself changes in an axes. Should matplotlib rename one, explorers would be slower, but still right.
BOOKKEEPING = {"_children", "_current_image", "_stale_viewlims", "containers", "ignore_existing_data_limits"}
STALE = {"_stale"}


class Watch:
    """Made on a figure whose parts will stay the same. ``begin`` before drawing, and ask ``saw_change`` after it."""

    def __init__(self, figure: Figure) -> None:
        self._axes = figure.axes
        # Plotting touches these few parts, so some of their attributes are ignored.
        self._touched: dict[Artist, set[str]] = {figure: STALE}
        for ax in self._axes:
            self._touched |= {ax: BOOKKEEPING | STALE, ax.title: {"_text"} | STALE, ax.xaxis: STALE, ax.yaxis: STALE}
        # The other thousand or so are compared whole, in one quick step.
        self._live: list[Any] = []
        self._copies: list[Any] = []
        self._collect(figure, set())

    def begin(self) -> None:
        self._before = self._touched_state()
        if _differ(self._live, self._copies):
            self._copies = [contents.copy() for contents in self._live]

    def saw_change(self) -> bool:
        return _differ(self._touched_state(), self._before) or _differ(self._live, self._copies)

    def _touched_state(self) -> list[Any]:
        return [*map(_view, self._axes), *map(self._watched_attributes, self._touched)]

    def _watched_attributes(self, part: Artist) -> dict[str, Any]:
        return {name: value for name, value in vars(part).items() if name not in self._touched[part]}

    def _collect(self, part: Any, seen: set[int]) -> None:
        if id(part) in seen or not isinstance(part, (*PARTS, list, dict)):
            return
        seen.add(id(part))
        contents: Any
        if isinstance(part, Artist) and part in self._touched:
            contents = self._watched_attributes(part)
        else:
            contents = part if isinstance(part, (list, dict)) else vars(part)
            self._live.append(contents)
        members = list(contents.values() if isinstance(contents, dict) else contents)
        if isinstance(part, Axes):
            members += part.spines.values()
        if isinstance(part, Figure):
            members += part.axes
        for member in members:
            self._collect(member, seen)


def _differ(now: list[Any], before: list[Any]) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):  # for an empty array, older NumPy warns instead of raising
            return now != before
    except ValueError:  # an array has taken another's place
        return True


def _view(ax: Axes) -> list[Any]:
    """Limits and places are changed inside their boxes, where the attributes do not show it."""
    view: list[Any] = [ax.get_position(original=True).bounds, ax.figure.bbox.bounds]
    for axis, is_open in (ax.xaxis, ax.get_autoscalex_on()), (ax.yaxis, ax.get_autoscaley_on()):
        view.append(axis.get_inverted() if is_open else tuple(axis.get_view_interval()))
    return view
