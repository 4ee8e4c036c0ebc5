"""The explorers and diagrams of lesson 04."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike
from scipy.special import gamma

from fdlib import PowerSum, data, mittag_leffler, power
from fdlib.explore.controls import Slider
from fdlib.explore.engine import Explorer
from fdlib.explore.output import show
from fdlib.explore.parts import EXACT, alpha_slider, floored, order_panel, panel, plot_order, solve_ode, solver_error
from fdlib.explore.style import BLUE, GREEN, GREY, VERMILION, look
from fdlib.schemes import SCHEMES

__all__ = ["subtracted_powers", "taylor_terms"]


def step_load_split(alpha: float, terms: int) -> tuple[PowerSum, PowerSum]:
    """The first terms of the solution of y^(α) + y = 1 from y(0) = 0, and the source of the remainder."""
    start = PowerSum(((-1) ** (k + 1) / gamma(1 + k * alpha), k * alpha) for k in range(1, terms + 1))
    return start, (-1) ** terms * power(terms * alpha) / gamma(1 + terms * alpha)


def subtracted_powers() -> Explorer:
    """Lesson 04: under a step load, the order climbs as fractional powers are subtracted."""
    grids = (40, 80, 160, 320, 640)
    x = np.linspace(0, 1, grids[-1] + 1)

    def draw(left: Axes, right: Axes, alpha: float, terms: int) -> None:
        start, source = step_load_split(alpha, terms)
        y = 1 - mittag_leffler(-(x**alpha), alpha)
        remainder = y - start(x)
        left.plot(x, y, label="solution $y$", **EXACT)
        left.plot(x, start(x), "--", color=GREEN, label=r"subtracted, $\Pi$")
        left.plot(x, remainder, "-.", color=BLUE, label="remainder $v$")
        left.set_title(f"The remainder's lowest exponent: {(terms + 1) * alpha:.2f}")

        def error(steps: int) -> ArrayLike:
            return remainder[:: grids[-1] // steps] - solve_ode(source, alpha, steps).y

        plot_order(right, error, min(2, (terms + 1) * alpha), grids, **look("averaged"))

    return Explorer(
        draw,
        panel("$x$", (-0.02, 1.02), "value", (-0.7, 1.2)),
        order_panel((1e-11, 0.1), grids, ylabel="largest error"),
        alt="The solution under a step load, split into powers and a remainder. Beside it is the order reached.",
        alpha=alpha_slider(low=0.25, high=0.95),
        terms=Slider(0, 8, 1, step=1, label="terms subtracted"),
    )


def taylor_terms() -> Explorer:
    """Lesson 04: the order climbs as Taylor terms are subtracted from the paper's Example 1."""
    grids, x = (40, 80, 160, 320, 640), np.arange(1, 41) / 40

    def draw(left: Axes, right: Axes, alpha: float, terms: int) -> None:
        y = 2 * power(1) + 3 * power(2) + 4 * power(3) + 6 * power(3 + alpha)
        for name in "averaged", "third":
            error = solver_error(y, alpha, scheme=name, derivatives=(2, 6, 24)[:terms])
            excess = error(40)[1:]
            sizes, low = floored(left, excess), excess < 0
            left.plot(x, sizes, **look(name, markersize=5))
            left.plot(x[low], sizes[low], **look(name, markersize=5, label="", linestyle="none", mfc="white"))
            order = SCHEMES[name].order(alpha)
            one_step = alpha == 1 and name == "averaged"  # the trapezoidal rule never looks behind the start
            plot_order(right, error, order if one_step else min(terms + 1, order), grids, **look(name))
        left.set_title("The error along the interval, with h = 1/40\nFilled marks: too high. Hollow: too low.")

    return Explorer(
        draw,
        panel("$x$", (0, 1.02), "size of the error", (1e-8, 0.3), "y"),
        order_panel((1e-10, 0.3), grids, ylabel="largest error"),
        alt="The errors of two schemes along the interval, and their convergence, after subtracting Taylor terms.",
        alpha=alpha_slider(0.75),
        terms=Slider(0, 3, 0, step=1, label="terms subtracted"),
    )


def hidden_corner() -> None:
    """Three powers as the Grünwald sum sees them, joined to zero, and their slopes."""
    import matplotlib.pyplot as plt

    _, (left, right) = plt.subplots(1, 2, figsize=(9, 3.6))
    x = np.linspace(0, 1, 101)
    for s, line, colour in (1, "-", VERMILION), (2, "--", BLUE), (3, "-.", GREEN):
        for ax, values in (left, x**s), (right, s * x ** (s - 1)):
            ax.plot([-0.5, 0, np.nan, *x], [0, 0, np.nan, *values], line, color=colour, label=f"$y = {_power(s)}$")
    right.annotate("", (0, 1), (0, 0), arrowprops={"arrowstyle": "<->", "color": VERMILION})
    right.text(-0.03, 0.5, "a jump", ha="right", va="center", color=VERMILION)
    left.annotate("a corner", (0, 0), (-0.4, 0.3), color=VERMILION, arrowprops={"arrowstyle": "->", "color": VERMILION})
    for ax, label, title in (left, "$y$", "What the sum sees when α < 1"), (right, "slope $y'$", "Its slope"):
        ax.axvspan(-0.5, 0, color="0.93", zorder=0)
        ax.set(xlabel="$x$ (grey: before the start)", ylabel=label, title=title, xlim=(-0.5, 1))
    left.legend(loc="upper left")
    show("The powers x, x² and x³ are joined to zero on the left. Only x has a corner, where its slope jumps to 1.")


def example_remainders() -> None:
    """The paper's Figures 2 and 3: the remainders of its Example 1, and their computed values."""
    import matplotlib.pyplot as plt

    _, axes = plt.subplots(1, 2, figsize=(9, 3.6), sharey=True)
    cases = [(0.25, "averaged", 4 * power(3) + 6 * power(3.25)), (0.75, "third", 6 * power(3.75))]
    x = np.linspace(0, 1, 200)
    for ax, (alpha, name, remainder) in zip(axes, cases, strict=True):
        solution = solve_ode(remainder.caputo(alpha) + remainder, alpha, 20, scheme=name)
        ax.plot(x, remainder(x), label=f"v = {remainder}", **EXACT)
        ax.plot(solution.x, solution.y, **look(name, linestyle="none"))
        ax.set(xlabel="$x$", ylabel="remainder $v$", title=f"α = {alpha}, h = 0.05")
        ax.legend(loc="upper left")
    show("Two curves leave zero flatly and then rise steeply. The computed points lie on them.")


def taylor_split(y: PowerSum, polynomial: PowerSum, alpha: float) -> None:
    """A solution as the sum of its Taylor polynomial and a remainder with a flat start."""
    import matplotlib.pyplot as plt

    _, axes = plt.subplots(1, 3, figsize=(9, 3.2), sharey=True)
    x = np.linspace(0, 0.6, 101)
    parts = [
        (y, "black", f"The solution $y$, at α = {alpha:g},"),
        (polynomial, GREEN, r"is $\Pi$, which we treat exactly,"),
        (y - polynomial, BLUE, "plus $v$, left to the scheme"),
    ]
    for ax, (part, colour, title) in zip(axes, parts, strict=True):
        ax.plot(x, part(x), color=colour)
        ax.plot(x, part.derivative()(0) * x, ":", color=GREY, label="tangent at 0")
        ax.set(xlabel="$x$", title=title)
    axes[0].set_ylabel("value")
    axes[0].legend()
    show("The solution and its Taylor polynomial leave zero with the same slope. The remainder leaves it flatly.")


def creep_chords() -> None:
    """The law fitted to the creep curve, with ever steeper chords from its start."""
    import matplotlib.pyplot as plt

    def law(t: float) -> float:
        return float(6.133 + 1.240 * t**0.334)

    time, strain = data.creep()
    shown, t = (time >= 1) & (time <= 30), 30 * np.linspace(0, 1, 200) ** 3
    ax = plt.figure().add_subplot()
    ax.plot(time[shown], strain[shown], "o", color="0.7", label="measured, from 1 s on")
    ax.plot(t, [law(moment) for moment in t], label="fitted law, α = 0.334", **EXACT)
    for end, line, colour in (25, "-.", GREEN), (5, "--", BLUE), (1, "-", VERMILION):
        ax.plot([0, end], [law(0), law(end)], line, marker="s", color=colour, label=f"chord over {end} s")
    ax.set(xlabel="time $t$ (s)", ylabel="strain γ (%)", title="The shorter the chord, the steeper it is")
    ax.legend(loc="lower right")
    show("The creep law leaves its starting value vertically. Chords over 25, 5 and 1 seconds are ever steeper.")


def _power(s: int) -> str:
    return "x" if s == 1 else f"x^{s}"
