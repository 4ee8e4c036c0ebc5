"""Sweep every control of every explorer, and see that the picture stays whole and legible."""

import itertools
import re

import numpy as np
import pytest
from lessons import run_tagged_cells
from matplotlib.patches import StepPatch

from benchmarks.explorers import NAMES as LIBRARY
from fdlib import explore
from fdlib.explore.controls import positions

IN_NOTEBOOKS = ["01_caputo_basics", "10_measure_alpha"]


def settings(explorer):
    """Each control alone through its range, then every combination of ends."""
    ranges = {name: positions(widget) for name, widget in explorer._widgets.items()}
    start = {name: widget.value for name, widget in explorer._widgets.items()}
    for name, values in ranges.items():
        for value in [*values[:: 1 + len(values) // 10], values[-1]]:
            yield start | {name: value}
    ends = [values if isinstance(values[0], str) else (values[0], values[-1]) for values in ranges.values()]
    for corner in itertools.product(*ends):
        yield dict(zip(ranges, corner, strict=True))


def faults(picture):
    boxes = []
    for ax in picture.axes:
        shapes = [(line.get_transform(), line.get_xydata()) for line in ax.lines]
        shapes += [(ax.transData, path.vertices) for group in ax.collections for path in group.get_paths()]
        shapes += [(ax.transData, patch.get_path().vertices) for patch in ax.patches if isinstance(patch, StepPatch)]
        for transform, points in shapes:
            inside = (transform - ax.transAxes).transform(points[~np.isnan(points).any(axis=1)])
            if not (np.abs(inside - 0.5) <= 0.5 + 1e-6).all():
                yield f"a curve leaves the axes: {points.min(axis=0)} to {points.max(axis=0)}"
        for line in ax.lines if ax.get_yscale() == "log" else []:
            on_floor = line.get_xydata()[:, 1] == ax.get_ylim()[0]
            if (on_floor[:-2] & on_floor[1:-1] & on_floor[2:]).any() and not on_floor.all():
                yield f"{line} runs along the bottom edge, as if it had levelled off"
        texts = [ax.xaxis.label, ax.yaxis.label, *picture.captions(ax)]
        low, high = ax.get_xlim()
        texts += [label for label in ax.get_xticklabels(which="both") if low <= label.get_position()[0] <= high]
        boxes += [(text, text.get_window_extent()) for text in texts if text.get_window_extent().width]
    for text, box in boxes:
        if not (picture.figure.bbox.contains(*box.min) and picture.figure.bbox.contains(*box.max)):
            yield f"{text} is clipped"
    for (text, box), (other, other_box) in itertools.combinations(boxes, 2):
        if box.overlaps(other_box):
            yield f"{text} overlaps {other}"
    if re.search(r"\b(nan|inf)\b", picture.readout):
        yield picture.readout
    yield from picture.warnings


@pytest.mark.parametrize("name", LIBRARY + IN_NOTEBOOKS)
def test_every_control(name):
    explorer = getattr(explore, name)() if name in LIBRARY else run_tagged_cells(name)["live"]
    found, pictures = [], {}
    for values in settings(explorer):
        explorer.set(**values)
        found += [(values, fault) for fault in faults(explorer._picture)]
        pictures[tuple(values.values())] = hash(explorer._picture.image.tobytes())  # without the lettered values
    assert not found
    assert "alpha" in explorer._widgets
    assert explorer._picture.is_quick, "draw should only plot and set titles: put other settings in the panel"
    assert len(set(pictures.values())) == len(pictures), "a control changes nothing"


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("formula_orders", {}),
        ("scheme_orders", {}),
        ("shift_dip", {"shift": 0.0}),
        ("shift_dip", {"shift": 0.25}),
        ("shift_dip", {"alpha": 1.0, "shift": 0.5}),
        ("rough_power", {"s": 1.5}),
        ("taylor_terms", {"terms": 1}),
        ("taylor_terms", {"terms": 3}),
        ("taylor_terms", {"alpha": 1.0, "terms": 0}),
        ("first_steps", {"initial": "cubic"}),
        ("first_steps", {"initial": "jump"}),
    ],
)
def test_observed_orders_are_the_predicted_ones(name, values):
    explorer = getattr(explore, name)()
    explorer.set(**values)
    pairs = np.array(re.findall(r"(-?\d\.\d\d) vs (-?[\d.]+)", repr(explorer)), dtype=float)
    assert len(pairs) and np.abs(pairs[:, 0] - pairs[:, 1]).max() <= 0.05
