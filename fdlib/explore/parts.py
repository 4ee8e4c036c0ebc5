"""Pieces that the lessons' explorers share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

import fdlib
from fdlib import PowerSum, convergence
from fdlib.explore.controls import Slider
from fdlib.inputs import Array
from fdlib.schemes import SCHEMES
from fdlib.trust import unchecked

STEPS = (20, 40, 80, 160, 320)
EXACT: dict[str, Any] = {"color": "black", "linewidth": 1.5}
PAPER_SCHEMES = {name: SCHEMES[name] for name in ("grunwald", "l1", "shifted", "averaged", "third")}

# The lessons' pictures show failures on purpose, so their solvers neither warn nor repair.
solve_ode = unchecked()(fdlib.solve_ode)
solve_subdiffusion = unchecked()(fdlib.solve_subdiffusion)


def alpha_slider(value: float = 0.5, low: float = 0.05, high: float = 1.0) -> Slider:
    return Slider(low, high, value, step=0.01)


def panel(
    xlabel: str, xlim: tuple[float, float], ylabel: str, ylim: tuple[float, float], log: str = ""
) -> dict[str, Any]:
    """Settings for one axes. ``log`` names the logarithmic directions: "x", "y" or "xy"."""
    scales = {f"{axis}scale": "log" for axis in log}
    return scales | {"xlabel": xlabel, "xlim": xlim, "ylabel": ylabel, "ylim": ylim}


def order_panel(
    ylim: tuple[float, float], steps: Sequence[int] = STEPS, xlabel: str = "step $h$", ylabel: str = "error"
) -> dict[str, Any]:
    ticks = {"xticks": [1 / n for n in steps], "xticklabels": [f"1/{n}" for n in steps]}
    return panel(xlabel, (0.8 / steps[-1], 1.25 / steps[0]), ylabel, ylim, "xy") | ticks


def plot_order(
    ax: Axes, error: Callable[[int], ArrayLike], predicted: float, steps: Sequence[int] = STEPS, **look: Any
) -> None:
    """A convergence curve, a dotted line of the predicted slope, and both orders in the legend."""
    study, (low, high) = convergence(error, steps), ax.get_ylim()
    observed = f"{study.order:z.2f}" if study.errors[-1] > 1e-13 else "exact"
    look["label"] += f" {observed} vs {round(predicted, 2):zg}"
    ax.plot(study.h, floored(ax, study.errors), **look)
    guide = 0.45 * study.errors[-1] * (study.h / study.h[-1]) ** predicted
    ax.plot(study.h, np.where((low < guide) & (guide < high), guide, np.nan), ":", color=look["color"], linewidth=1.2)
    ax.set_title("Order: observed vs predicted (dotted)")


def floored(ax: Axes, errors: ArrayLike) -> Array:
    """Sizes for a logarithmic axis. A curve that falls below it stops at the edge, and does not seem to level off."""
    floor = ax.get_ylim()[0]
    sizes = np.abs(np.atleast_1d(errors))
    in_view = sizes > floor
    near_view = np.convolve(in_view, [True, True, True])[1:-1]  # in view itself, or next to a point that is
    return np.where(near_view | ~in_view.any(), np.maximum(sizes, floor), np.nan)


def solver_error(y: PowerSum, alpha: float, **options: Any) -> Callable[[int], Array]:
    """The error at every node, as a function of the number of steps, when ``y`` is the exact solution."""
    f = y.caputo(alpha) + y

    def error(steps: int) -> Array:
        solution = solve_ode(f, alpha, steps, **options)
        return solution.y - y(solution.x)

    return error
