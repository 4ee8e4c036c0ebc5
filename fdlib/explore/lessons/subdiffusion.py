"""The explorers and diagrams of lesson 06."""

from functools import partial
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from fdlib import grunwald_weights, mittag_leffler, power
from fdlib.explore.controls import Choice
from fdlib.explore.engine import Explorer
from fdlib.explore.output import show
from fdlib.explore.parts import alpha_slider, floored, order_panel, panel, plot_order, solve_ode
from fdlib.explore.style import BLUE, GREY, ORANGE, VERMILION, look
from fdlib.inputs import Array
from fdlib.schemes import SCHEMES
from fdlib.stability import second_difference_eigenvalues

__all__ = ["space_and_time", "spreading", "spreading_drop"]

DROP_DIFFUSIVITY = 0.01
DROP_WIDTH = 0.1
DROP_MODES = np.arange(1, 36, 2)  # the even modes are absent by symmetry, and later ones are below 1e-13


def drop(x: Array) -> Array:
    """The drop of dye at the start."""
    return np.exp(-(((x - 0.5) / DROP_WIDTH) ** 2))


def drop_shares(alpha: float, t: ArrayLike) -> Array:
    """The factor by which each of the drop's modes has been multiplied: one row for each time."""
    rates = DROP_DIFFUSIVITY * (DROP_MODES * np.pi) ** 2
    return mittag_leffler(-np.multiply.outer(np.power(t, alpha), rates), alpha)


def exact_drop(alpha: float, x: Array, t: ArrayLike) -> Array:
    """The drop's sine series. Its coefficients are known, which makes it far quicker than ``fourier_solution``."""
    sizes = 2 * np.sqrt(np.pi) * DROP_WIDTH * np.exp(-((DROP_MODES * np.pi * DROP_WIDTH / 2) ** 2))
    return (sizes * drop_shares(alpha, t)) @ np.cos(np.pi * np.outer(DROP_MODES, x - 0.5))


def spreading_drop() -> Explorer:
    """Lesson 06: the drop of dye under sub-diffusion and under the heat equation."""
    x = np.linspace(0, 1, 201)

    def draw(left: Axes, right: Axes, alpha: float, t: float) -> None:
        slow = exact_drop(alpha, x, t)
        heat = exact_drop(1, x, t)
        left.plot(x, drop(x), ":", color="black", linewidth=1.2, label="start")
        left.plot(x, slow, color=BLUE, linewidth=3, label="sub-diffusion")
        left.plot(x, heat, "--", color=ORANGE, label="heat equation")
        left.set_title(f"Height of the peak:\nsub-diffusion {slow.max():.2f}, heat {heat.max():.2f}")
        for order, line, color, label in (alpha, "o-", BLUE, "sub-diffusion"), (1, "x--", ORANGE, "heat equation"):
            right.plot(DROP_MODES, drop_shares(order, t), line, color=color, label=label)
        right.set_title("What is left of each mode")

    return Explorer(
        draw,
        panel("place $x$", (0, 1), "concentration $u$", (-0.02, 1.05)),
        panel("mode $k$", (0, 36), "factor", (-0.02, 1.05)),
        alt="The drop of dye under sub-diffusion and under the heat equation, and what is left of each of its modes.",
        alpha=alpha_slider(0.5, low=0.3),
        t=Choice([0.001, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0], 0.01, label="time t"),
    )


def spreading() -> Explorer:
    """For released copies of lesson 06: a narrow bump under sub-diffusion and under the heat equation."""
    x, k, width = np.linspace(0, 1, 301), np.arange(1, 81), 0.025
    # The sine series of a Gaussian of height 1, which is zero to rounding at both walls.
    sizes = 2 * np.sqrt(2 * np.pi) * width * np.exp(-((k * np.pi * width) ** 2) / 2) * np.sin(k * np.pi / 2)
    shapes = sizes[:, None] * np.sin(np.pi * np.outer(k, x))

    def draw(left: Axes, right: Axes, alpha: float, t: float) -> None:
        heat, slow = np.exp(-((k * np.pi) ** 2) * t), mittag_leffler(-((k * np.pi) ** 2) * t**alpha, alpha)
        heat_peak, slow_peak = (heat @ shapes).max(), (slow @ shapes).max()
        left.plot(x, shapes.sum(axis=0), ":", color="black", linewidth=1.2, label="start")
        left.plot(x, slow @ shapes / slow_peak, color=BLUE, linewidth=3, label="sub-diffusion")
        left.plot(x, heat @ shapes / heat_peak, "--", color=ORANGE, label="heat equation")
        left.set_title(f"Height of the peak, which began at 1:\nsub-diffusion {slow_peak:.2g}, heat {heat_peak:.2g}")
        for decay, line, color, label in (slow, ".-", BLUE, "sub-diffusion"), (heat, "x--", ORANGE, "heat equation"):
            right.plot(k, floored(right, decay), line, color=color, label=label)
        right.set_title("What is left of each sine wave")

    return Explorer(
        draw,
        panel("$x$", (0, 1), "$u$, divided by its peak", (-0.02, 1.05)),
        panel("mode $k$", (0.9, 90), "share left", (1e-8, 2), "xy"),
        alt="The shape of a spreading bump under sub-diffusion and under heat, and the share left of each sine wave.",
        alpha=alpha_slider(0.6, low=0.3),
        t=Choice([0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0], 0.02, label="time t"),
    )


def single_mode_error(alpha: float, scheme: str, cells: int, steps: int) -> float:
    """The PDE solver's error at x = 1/2, t = 1 for u = t⁴ sin πx. One sine wave needs only one ODE."""
    source = power(4).caputo(alpha) + np.pi**2 * power(4)
    rate = cells**2 * second_difference_eigenvalues(cells)[0]
    return solve_ode(source, alpha, steps, scheme=scheme, rate=rate).y[-1] - 1


def space_and_time() -> Explorer:
    """Lesson 06: convergence in τ and in h, each with the other grid held fixed."""
    grids = (4, 8, 16, 32, 64, 128)

    def draw(left: Axes, right: Axes, alpha: float, other: int) -> None:
        for name in "shifted", "l1":
            error = partial(single_mode_error, alpha, name, other)
            plot_order(left, error, SCHEMES[name].order(alpha), grids, **look(name))
        plot_order(right, partial(single_mode_error, alpha, "shifted", steps=other), 2, grids, **look("shifted"))
        left.set_title(f"Refining τ, with {other} cells\nOrder: observed vs predicted (dotted)")
        right.set_title(f"Refining h, with {other} steps\nOrder: observed vs predicted (dotted)")

    return Explorer(
        draw,
        order_panel((1e-6, 0.5), grids, r"time step $\tau$"),
        order_panel((1e-6, 0.5), grids, "cell width $h$"),
        alt="The error against the time step, and against the cell width. In each panel the other grid is held fixed.",
        alpha=alpha_slider(),
        other=Choice([8, 16, 32, 64, 128, 256, 512, 1024], 1024, label="the other grid"),
    )


def stencil(alpha: float) -> None:
    """The values that the equation of one node reads, in the grid of places and times."""
    cells, m, n = 6, 6, 3
    ax = plt.figure(figsize=(9, 4.4)).add_subplot()
    places, times = np.meshgrid(np.arange(cells + 1), np.arange(m + 1))
    given = (places == 0) | (places == cells) | (times == 0)
    ax.plot(places[given], times[given], "s", color=GREY, label="given: the start and the walls")
    ax.plot(places[~given & (times < m)], times[~given & (times < m)], ".", color=GREY, label="already computed")
    ax.plot(np.arange(1, cells), [m] * (cells - 1), "o", color=GREY, markerfacecolor="white", label="unknown")

    beside = [n - 1, n, n + 1]
    ring: dict[str, Any] = {"markersize": 17, "markerfacecolor": "none", "markeredgewidth": 2}
    ax.plot(beside, [m] * 3, "o-", color=VERMILION, label=r"$u_{xx}$ at the new time, share $\theta_0$", **ring)
    ax.plot(beside, [m - 1] * 3, "s--", color=BLUE, label=r"$u_{xx}$ at the old time, share $\theta_1$", **ring)
    ax.plot([n, n], [0, m], color=ORANGE, linewidth=9, alpha=0.55, zorder=1, label="Grünwald sum: the whole column")
    for k, weight in enumerate(grunwald_weights(alpha, m - 1)):
        ax.text(n + 0.14, m - k + (0.32 if k < 2 else 0.15), f"$w_{k} = {weight:.3g}$", fontsize=11)
    ax.plot(n, m - alpha / 2, "*", color="black", markersize=11, label=r"centre, $\alpha\tau/2$ before $t_m$")

    ax.set(xlabel="place", ylabel="time", ylim=(-0.4, m + 0.7), title=f"The equation of node n at step m, α = {alpha}")
    ax.set_xticks([0, *beside, cells], ["$x_0$", "$x_{n-1}$", "$x_n$", "$x_{n+1}$", "$x_N$"])
    ax.set_yticks([0, m - 2, m - 1, m], ["$t_0$", "$t_{m-2}$", "$t_{m-1}$", "$t_m$"])
    ax.grid(False)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), labelspacing=1.1)
    show(
        "A grid of places and times. One equation reads three neighbours in the newest row, three in the row below, "
        "and the whole column under the middle node, with weights that shrink into the past."
    )
