"""The explorers and diagrams of lesson 08."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from matplotlib.axes import Axes

from fdlib import mittag_leffler
from fdlib.explore.controls import Choice
from fdlib.explore.engine import Explorer
from fdlib.explore.output import show
from fdlib.explore.parts import (
    EXACT,
    STEPS,
    alpha_slider,
    floored,
    order_panel,
    panel,
    plot_order,
    solve_ode,
    solve_subdiffusion,
)
from fdlib.explore.style import BLUE, GREY, VERMILION, look
from fdlib.inputs import Array
from fdlib.schemes.corrections import rough_exponents
from fdlib.stability import second_difference_eigenvalues

__all__ = ["first_steps", "order_regained"]

MARKER_SPACING = 6  # in steps: closer markers would hide the curves
LOOKS = {
    False: look("averaged", label="plain", color=GREY, marker="s", linestyle=(0, (2, 1)), markerfacecolor="white"),
    True: look("averaged", label="corrected"),
}


def order_regained() -> Explorer:
    """Lesson 08: relaxation with and without starting weights."""
    x = np.linspace(0, 1, STEPS[-1] + 1)

    def draw(left: Axes, right: Axes, alpha: float, rate: int) -> None:
        exact = mittag_leffler(-rate * x**alpha, alpha)

        def error(corrected: bool, steps: int) -> Array:
            return solve_ode(0, alpha, steps, y0=1, rate=rate, corrected=corrected).y - exact[:: STEPS[-1] // steps]

        # The worst error has the order of the lowest power in the solution that the scheme is not exact on.
        handled = rough_exponents(alpha, 2)
        missed = min(j * alpha for j in range(1, 12) if np.abs(handled - j * alpha).min() > 1e-3)
        for corrected, predicted in (False, alpha), (True, min(2, missed)):
            left.plot(x[8::8], floored(left, error(corrected, 40)[1:]), markevery=MARKER_SPACING, **LOOKS[corrected])
            plot_order(right, partial(error, corrected), predicted, **LOOKS[corrected])
        left.set_title(f"With τ = 1/40, the step has μ = {rate / 40**alpha:.2f}")

    return Explorer(
        draw,
        panel("$t$", (0, 1.02), "size of the error", (1e-11, 2), "y"),
        order_panel((1e-11, 2), xlabel=r"time step $\tau$", ylabel="largest error"),
        alt="The errors with and without starting weights, along the interval and as the grid is refined.",
        alpha=alpha_slider(0.6, 0.1, 0.99),
        rate=Choice([1, 3, 10, 30, 100]),
    )


def first_steps() -> Explorer:
    """Lesson 08: the time error of sub-diffusion with and without corrected first steps."""
    cells, end, grids = 16, 0.05, (20, 40, 80, 160)
    inner, t = np.arange(1, cells), np.linspace(0, end, 41)
    modes = np.sqrt(2 / cells) * np.sin(np.outer(inner, inner) * np.pi / cells)
    profiles = {"cubic": lambda x: x**2 * (x - 1), "jump": lambda x: 1.0 * (x > 0.4)}

    def draw(left: Axes, right: Axes, alpha: float, initial: str) -> None:
        # Exact in time on the same cells, so that only the time error shows.
        decay = mittag_leffler(-np.outer(t**alpha, cells**2 * second_difference_eigenvalues(cells)), alpha)
        exact = decay * (modes @ profiles[initial](inner / cells)) @ modes

        @cache
        def u(corrected: bool, steps: int) -> Array:
            solution = solve_subdiffusion(
                0, alpha, cells, steps, initial=profiles[initial], end=end, corrected=corrected
            )
            return solution.u[:, 1:-1]

        def final_error(corrected: bool, steps: int) -> Array:
            return u(corrected, steps)[-1] - exact[-1]

        for corrected in False, True:
            errors = np.abs(u(corrected, 40) - exact).max(axis=1)
            left.plot(t[1:], floored(left, errors[1:]), markevery=MARKER_SPACING, **LOOKS[corrected])
            plot_order(right, partial(final_error, corrected), 1 + corrected, grids, **LOOKS[corrected])
        left.set_title("Error against time, with 40 steps")

    return Explorer(
        draw,
        panel("$t$", (0, 1.02 * end), "largest error over $x$", (1e-9, 2), "y"),
        order_panel((1e-9, 2), grids, r"time step $\tau$, as a share of 0.05", "error at $t = 0.05$"),
        alt="The errors with and without corrected first steps, against time and as the time step is refined.",
        alpha=alpha_slider(low=0.1, high=0.9),
        initial=Choice(list(profiles), label="initial profile"),
    )


def fit_at_two_rates() -> None:
    """The sum of powers that starting weights fit to the first four values of relaxation, at a low and a high rate."""
    import matplotlib.pyplot as plt

    alpha = 0.7
    steps = 40
    exponents = rough_exponents(alpha, 2)
    fitted = slice(1, len(exponents) + 1)
    t = np.linspace(0, 0.3, 200)
    _, axes = plt.subplots(1, 2, figsize=(9, 3.6))
    for ax, rate in zip(axes, [1, 100], strict=True):
        run = solve_ode(0, alpha, steps, y0=1, rate=rate, corrected=True)
        coefficients = np.linalg.solve(np.power.outer(run.x[fitted], exponents), run.y[fitted] - 1)
        ax.plot(t, 1 + np.power.outer(t, exponents) @ coefficients, "--", color=VERMILION, linewidth=3, label="the fit")
        ax.plot(t, _relaxation(alpha, rate)(t), color="black", linewidth=1, label="exact")
        ax.plot(run.x[fitted], run.y[fitted], "o", color=BLUE, label="the first four values")
        ax.set(xlabel="time $t$", ylabel="$y$", title=f"rate {rate}: μ = {rate / steps**alpha:.2f}")
    axes[0].legend()
    show("At rate 1 the fit stays on the solution. At rate 100 it passes through four values and then swings away.")


def three_failures() -> None:
    """Starting weights, with no safeguard, on a jump in the source, a stiff problem and a growing solution."""
    import matplotlib.pyplot as plt

    def switched_on(x: Array) -> Array:
        return 1 - mittag_leffler(-(np.maximum(x - 0.055, 0) ** 0.3), 0.3)

    smallest = 1e-8
    figure, (jump, stiff, growth) = plt.subplots(1, 3, figsize=(9.8, 3.9))
    cases = [
        (jump, "A jump, α = 0.3", partial(solve_ode, lambda x: x > 0.055, 0.3, 100), switched_on),
        (stiff, "Stiffness, α = 0.9", partial(solve_ode, 0, 0.9, 100, y0=1, rate=3000), _relaxation(0.9, 3000)),
        (growth, "Growth, α = 0.3", partial(solve_ode, 0, 0.3, 40, y0=1, rate=-2), _relaxation(0.3, -2)),
    ]
    for ax, title, solve, exact in cases:
        for corrected, colour, line in (False, GREY, "--"), (True, VERMILION, "-"):
            run = solve(corrected=corrected)
            label = "with starting weights" if corrected else "plain"
            errors = np.abs(run.y - exact(run.x))
            ax.plot(run.x, np.where(errors > smallest, errors, np.nan), line, color=colour, label=label)
        ax.set(xlabel="$t$", yscale="log", title=title)
    jump.set(ylabel="size of the error", ylim=(smallest, 1e3))
    figure.legend(*jump.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    show("Errors along the interval for three problems. In each, starting weights make the error at the end larger.")


def missing_sliver(alpha: float) -> None:
    """The intervals of time that the first steps stand for, and the part next to zero that none of them covers."""
    import matplotlib.pyplot as plt

    ax = plt.figure(figsize=(8, 2.5)).add_subplot()
    centres = np.arange(1, 4) - alpha / 2
    bars = ax.barh(0, 1, left=centres - 0.5, color=BLUE, edgecolor="white", linewidth=2)
    ax.bar_label(bars, ["step 1", "step 2", "step 3"], label_type="center", color="white")
    ax.barh(0, centres[0] - 0.5, color="white", edgecolor=VERMILION, hatch="///", label="covered by no step")
    ax.plot(centres, [-0.4] * 3, "^", color="black", markersize=9, label="centre of a Grünwald sum")
    ax.set(xlabel=f"time, at α = {alpha:g}", yticks=[], ylim=(-0.6, 0.5), xlim=(0, 3.5))
    ax.set_xticks(range(4), ["0", "τ", "2τ", "3τ"])
    ax.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    show("Three intervals of one step each lie along the time axis. A sliver between 0 and the first is uncovered.")


def steep_start(alpha: float) -> None:
    """For released copies of lesson 08: on three grids, the first step of relaxation never looks straight."""
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(1, 3, figsize=(9.6, 3.6))
    for ax, steps in zip(axes, (10, 100, 1000), strict=True):
        run, x = solve_ode(0, alpha, steps, y0=1, scheme="l1"), np.linspace(0, 2, 100) ** 2 / steps
        ax.plot(x, _relaxation(alpha, 1)(x), label="exact", **EXACT)
        ax.plot(run.x[:5], run.y[:5], **look("l1", linestyle="--"))
        ax.set(xlabel="$x$", title=f"h = 1/{steps}", xticks=run.x[:5:2])
    axes[0].set_ylabel("$y$")
    axes[0].legend()
    figure.suptitle(f"The first four steps of relaxation, at α = {alpha:g}", size=12)
    show("Three ever closer views of the start look alike. In each, the curve falls vertically and the steps miss it.")


def _relaxation(alpha: float, rate: float) -> Callable[[Array], Array]:
    return lambda x: mittag_leffler(-rate * x**alpha, alpha)
