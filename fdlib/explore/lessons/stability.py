"""The explorers and diagrams of lesson 07."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from fdlib import grunwald_weights, mittag_leffler, stability
from fdlib.explore.controls import Choice, Slider
from fdlib.explore.engine import Explorer
from fdlib.explore.lessons.subdiffusion import DROP_DIFFUSIVITY, drop, exact_drop
from fdlib.explore.output import show
from fdlib.explore.parts import EXACT, alpha_slider, floored, panel, solve_subdiffusion
from fdlib.explore.style import BLUE, GREY, SKY, VERMILION, look
from fdlib.inputs import Array

__all__ = ["long_steps", "perturbation", "ringing_bump", "stability_region", "step_matrix"]

BLOWN_UP = 1e6


def relax(start: Array, mu: Array, alpha: float, scheme: str, steps: int) -> Array:
    """Row m holds modes with the given μ after m steps from ``start``. The rows end where one blows up."""
    w, stencil = grunwald_weights(alpha, steps), stability.STUDIED[scheme].stencil(alpha)
    column = np.repeat(w[:, None], len(mu), axis=1)
    column[: len(stencil)] += np.outer(stencil, mu)
    change = np.zeros((steps + 1, len(mu)))
    for m in range(1, steps + 1):
        change[m] = -(mu * start + (column[m:0:-1] * change[:m]).sum(axis=0)) / column[0]
        if np.abs(change[m]).sum() > BLOWN_UP:
            return start + change[:m]
    return start + change


def perturbation() -> Explorer:
    """Lesson 07: the same small noise under explicit and implicit steps, as η grows."""
    cells, steps = 40, 150
    nodes = np.arange(cells + 1)
    modes = np.sqrt(2 / cells) * np.sin(np.outer(nodes[1:-1], nodes) * np.pi / cells)
    noise = modes @ np.random.default_rng(7).uniform(-1, 1, cells + 1)

    def draw(left: Axes, right: Axes, alpha: float, eta: float) -> None:
        for name, width in ("averaged", 3), ("explicit", 1):
            u = relax(noise, eta * stability.second_difference_eigenvalues(cells), alpha, name, steps) @ modes
            changes = floored(right, np.abs(np.diff(u, axis=0)).max(axis=1))
            left.plot(nodes / cells, u[-1] / np.abs(u[-1]).max(), **look(name, markersize=8 - 2 * width, lw=width))
            right.plot(np.arange(1, len(u)), changes, **look(name, markevery=15, linewidth=width))
        limit = stability.limit(alpha, "explicit") / 4
        left.set_title("The noise at the end of each run")
        right.set_title(f"η is {eta / limit:.0%} of the explicit limit, {limit:.3f}")

    return Explorer(
        draw,
        panel("$x$", (0, 1), "$u$, divided by its largest size", (-1.1, 1.1)),
        panel("step $m$", (0, steps), "largest change in one step", (1e-6, BLOWN_UP), "y"),
        alt="Random noise under the explicit and the averaged scheme: its last shape, and how much each step moves it.",
        alpha=alpha_slider(0.6),
        eta=Slider(0.1, 1.0, 0.4, step=0.01, label="η"),
    )


def long_steps() -> Explorer:
    """Lesson 07: the first steps of one scheme from the drop of dye, as the step grows."""
    cells = 100
    steps = 12
    x = np.linspace(0, 1, cells + 1)
    m = np.arange(1, steps + 1)

    def draw(left: Axes, right: Axes, alpha: float, tau: float, scheme: str) -> None:
        exact = exact_drop(alpha, x, m * tau)
        run = solve_subdiffusion(
            0, alpha, cells, steps, scheme=scheme, initial=drop, diffusivity=DROP_DIFFUSIVITY, end=steps * tau
        )
        middle = cells // 2
        left.plot(x, run.u[1], markevery=10, **look(scheme))
        left.plot(x, exact[0], label="exact", **EXACT)
        right.plot(m, run.u[1:, middle], **look(scheme))
        right.plot(m, exact[:, middle], label="exact", **EXACT)
        heights = f"{run.u[1, middle]:z.2f}; the truth is {exact[0, middle]:.2f}".replace("-", "−")
        left.set_title(f"The drop after one step.\nIts middle is {heights}")
        right.set_title("The middle, step by step")

    return Explorer(
        draw,
        panel("place $x$", (0, 1), "concentration $u$", (-0.75, 1)),
        panel("step $m$", (0.5, steps + 0.5), "$u$ at $x = 1/2$", (-0.75, 1)),
        alt="The drop of dye after one step of a scheme, beside the exact profile; and its middle over 12 steps.",
        alpha=alpha_slider(0.9, low=0.3),
        tau=Choice([0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0], 0.1, label="time step τ"),
        scheme=Choice(["averaged", "bdf2"]),
    )


def ringing_bump() -> Explorer:
    """For released copies of lesson 07: the first steps of ``averaged`` and ``bdf2`` from a narrow bump."""
    cells, steps, width = 100, 12, 0.025
    x, k, m = np.linspace(0, 1, cells + 1), np.arange(1, 60, 2), np.arange(1, steps + 1)
    # The bump is symmetric about x = 1/2, so its sine series has only odd modes.
    sizes = 2 * np.sqrt(2 * np.pi) * width * np.exp(-((k * np.pi * width) ** 2) / 2)
    shapes = sizes[:, None] * np.cos(np.pi * np.outer(k, x - 0.5))

    def bump(x: Array) -> Array:
        return np.exp(-(((x - 0.5) / width) ** 2) / 2)

    def draw(left: Axes, right: Axes, alpha: float, tau: float) -> None:
        runs = {"exact": mittag_leffler(-np.outer((m * tau) ** alpha, (k * np.pi) ** 2), alpha) @ shapes}
        for name in "averaged", "bdf2":
            runs[name] = solve_subdiffusion(0, alpha, cells, steps, scheme=name, initial=bump, end=steps * tau).u[1:]
        for name in "averaged", "bdf2", "exact":
            style = (
                EXACT | {"label": name} if name == "exact" else look(name, linestyle="--" if name == "bdf2" else "-")
            )
            left.plot(x, runs[name][0], markevery=10, **style)
            right.plot(m, runs[name][:, cells // 2], **style)
        middle = {name: f"{run[0, cells // 2]:.3f}".replace("-", "−") for name, run in runs.items()}
        left.set_title("After one step, u(½) is {exact}\naveraged gives {averaged}, bdf2 {bdf2}".format(**middle))
        right.set_title("The middle of the bump, step by step")

    return Explorer(
        draw,
        panel("$x$", (0, 1), "$u$", (-0.45, 1)),
        panel("step $m$", (0.5, steps + 0.5), "$u$ at $x = 1/2$", (-0.45, 1)),
        alt="A narrow bump after one step of averaged and of bdf2, beside the exact one; and its middle over 12 steps.",
        alpha=alpha_slider(0.8, low=0.5),
        tau=Choice([0.0001, 0.0003, 0.001, 0.003, 0.01], 0.01, label="time step τ"),
    )


def step_matrix() -> Explorer:
    """Lesson 07: the eigenvalues of R and S, and the norms of their powers."""

    def draw(left: Axes, right: Axes, alpha: float, eta: float, cells: int) -> None:
        dense, spectra = stability.matrices(alpha, eta, cells), stability.spectra(alpha, eta, cells)
        norms = stability.power_norms(dense.R, 30)
        left.plot(np.arange(1, cells) / cells, spectra.R, "o", color=VERMILION, markersize=4, label="R")
        left.plot(np.arange(1, cells) / cells, spectra.S, "+", color=BLUE, label="S")
        right.plot(norms, "o-", color=VERMILION, markersize=4, label="powers of R")
        right.plot(stability.power_norms(dense.S, 30), "+-", color=BLUE, label="powers of S")
        for ax, level in (left, 1), (left, -1), (right, 1):
            ax.axhline(level, color=GREY, linestyle=":")
        left.set_title(f"Spectral radius of R: {np.abs(spectra.R).max():.4f}")
        right.set_title(f"Maximum norm of R: {norms[1]:.2f}")

    return Explorer(
        draw,
        panel("mode $k/N$", (0, 1), "eigenvalue", (-1.1, 1.1)),
        panel("power", (-0.5, 30.5), "maximum norm", (-0.05, 4.5)),
        alt="The eigenvalues of R and S, mode by mode, and the maximum norms of the powers of the two matrices.",
        alpha=alpha_slider(0.9),
        eta=Choice([0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0, 10000.0], 1.0, label="η"),
        cells=Choice([10, 20, 40, 80], 10, label="cells N"),
    )


def shade_stable(ax: Axes, alpha: float, scheme: str) -> None:
    """Shade the complex μ for which the symbol has no root inside the unit disc, as far as the axes reach."""
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    half = np.pi * np.sin(np.linspace(0, np.pi / 2, 300)[:-1]) ** 2  # the edge moves fastest near z = ±1
    circle = np.exp(1j * np.concatenate([half, [np.pi - 1e-6, 1e-6 - np.pi], -half[::-1]]))
    memory = stability.symbol(circle, alpha, 0, scheme)
    edge = -memory / (stability.symbol(circle, alpha, 1, scheme) - memory)  # the μ with a root on the circle
    if alpha == 1 and scheme == "averaged":  # the edge is the imaginary axis, closed at infinity
        edge = np.array([0, left, left, 0]) + 1j * np.array([top, top, bottom, bottom])
    outside, inside = ("white", SKY) if np.isfinite(stability.limit(alpha, scheme)) else (SKY, "white")
    ax.fill([left, right, right, left], [bottom, bottom, top, top], color=outside, linewidth=0)
    corners = np.column_stack([edge.real.clip(left, right), edge.imag.clip(bottom, top)])
    ax.add_artist(Polygon(corners, facecolor=inside, edgecolor=BLUE))  # fill() would slowly measure every side
    ax.fill([], [], color=SKY, label="stability region")
    ax.axhline(0, color=GREY, linewidth=0.8)


def stability_region() -> Explorer:
    """Lesson 07: the values of μ for which a scheme is stable, and a run at one of them."""

    def draw(left: Axes, right: Axes, alpha: float, mu: float, scheme: str) -> None:
        shade_stable(left, alpha, scheme)
        left.plot(mu, 0, "o", color="black", label="your μ")
        limit = stability.limit(alpha, scheme)
        left.set_title(f"Limit for real μ: {limit:.3f}" if np.isfinite(limit) else "No limit for real μ > 0")
        values = relax(np.ones(1), np.array([mu]), alpha, scheme, 200)[:, 0]
        right.plot(floored(right, values), **look(scheme, markevery=20))
        right.set_title("Relaxation from 1 with this μ")

    return Explorer(
        draw,
        panel("real part of μ", (-10, 22), "imaginary part", (-12, 12)),
        panel("step $m$", (0, 200), "size of the computed value", (5e-7, 2 * BLOWN_UP), "y"),
        alt="The stable values of μ in the complex plane, and a run that decays or grows as μ is inside or outside.",
        alpha=alpha_slider(0.95),
        mu=Slider(0.5, 20.0, 3.0, step=0.1, label="μ"),
        scheme=Choice(["explicit", "grunwald", "averaged", "third"], "third"),
    )


def modes_on_region(alpha: float, cells: int, cases: Sequence[tuple[str, float]]) -> None:
    """The grid's μ = ηλₖ on the stability region, in one panel for each scheme and η of ``cases``."""
    figure = plt.figure(figsize=(9.6, 3.7))
    axes = figure.subplots(1, len(cases), sharey=True, squeeze=False)[0]
    for ax, (scheme, eta) in zip(axes, cases, strict=True):
        ax.set(xlim=(-1.1, 2.1), ylim=(-1.4, 1.4), aspect="equal", xlabel="real part of μ")
        ax.set_title(f"{scheme}, α = {alpha}, η = {eta}")
        shade_stable(ax, alpha, scheme)
        mu = eta * stability.second_difference_eigenvalues(cells)
        grows = mu > stability.limit(alpha, scheme)
        ax.plot(mu[~grows], 0 * mu[~grows], "o", color="black", markersize=4, label=f"a mode of the {cells}-cell grid")
        ax.plot(mu[grows], 0 * mu[grows], "x", color=VERMILION, markersize=8, mew=2, label="a mode that grows")
    axes[0].set_ylabel("imaginary part")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    show(
        "The modes of a grid are dots on the positive real axis. The explicit scheme's stability region is bounded, "
        "and the last dots leave it as η grows. The region of the averaged scheme holds the whole positive axis."
    )


def energy_of_jumps() -> None:
    """Two errors of the same largest size, with the jumps whose squares add up to their energies."""
    errors = {"smooth": [0, 1, 2, 3, 2, 1, 0], "jagged": [0, 2, -1, 3, -1, 2, 0]}
    figure = plt.figure(figsize=(9, 3.6))
    axes = figure.subplots(1, 2, sharey=True)
    for ax, (name, error) in zip(axes, errors.items(), strict=True):
        nodes = np.arange(len(error))
        jumps = np.diff(error)
        ax.hlines(error[:-1], nodes[:-1], nodes[1:], color=GREY, linestyle=":", linewidth=1)
        ax.vlines(nodes[1:], error[:-1], error[1:], color=VERMILION, linewidth=4, label="jump from the node before")
        ax.plot(nodes, error, "o-", color="black", linewidth=1, label="error")
        squares = " + ".join(str(jump**2) for jump in jumps)
        ax.set(xlabel="node $n$", title=f"A {name} error has the energy\n{squares} = {jumps @ jumps}")
    axes[0].set_ylabel("error $e_n$")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    show("Two errors rise from 0 at the walls to 3. The smooth one has small jumps, and the jagged one large jumps.")
