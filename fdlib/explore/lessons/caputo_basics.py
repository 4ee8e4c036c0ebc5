"""The explorers and diagrams of lesson 01."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from scipy.special import hyp1f1, rgamma

from fdlib import mittag_leffler
from fdlib.explore.controls import Slider
from fdlib.explore.engine import Explorer
from fdlib.explore.output import show
from fdlib.explore.parts import EXACT, alpha_slider, panel
from fdlib.explore.style import BLUE, GREY, SKY, VERMILION
from fdlib.inputs import Array

__all__ = ["memory_kernel", "morphing_derivative", "power_law_tail"]


def memory_kernel() -> Explorer:
    """Lesson 01: how the Caputo kernel weighs a climb that ends at x = 1."""
    top = 2.0
    graded = np.linspace(0, 1, 100) ** 4  # the derivative changes fastest just after x = 0 and x = 1
    times = np.append(graded, 1 + 4 * graded)

    def draw(left: Axes, right: Axes, alpha: float, now: float) -> None:
        def kernel(past: Array) -> Array:
            return np.asarray(rgamma(1 - alpha) * np.maximum(now - past, 1e-9) ** -alpha)

        # The kernel is infinite at the present, so its curve ends where it reaches the top of the axes.
        nearest = max((rgamma(1 - alpha) / top) ** (1 / alpha), 1e-9)
        past = now - np.geomspace(now, min(nearest, now), 150)
        climb = np.union1d(np.linspace(0, min(now, 1), 50), past[(past > 0) & (past < 1)])
        left.plot([0, 1, 1, 5], [1, 1, 0, 0], label="slope y′(ξ)", **EXACT)
        left.plot(past, np.minimum(kernel(past), top), color=VERMILION, label="kernel")
        left.fill_between(climb, np.minimum(kernel(climb), top), color=SKY, label="slope × kernel")
        left.axvline(now, color=GREY, linestyle=":", label="now")

        x = np.append(times[times < now], now)
        derivative = rgamma(2 - alpha) * (x ** (1 - alpha) - np.maximum(x - 1, 0) ** (1 - alpha))
        right.plot([0, 1, 5], [0, 1, 1], "--", label="y", **EXACT)
        right.plot(x, derivative, color=BLUE, linewidth=3, label="its Caputo derivative")
        right.plot(now, derivative[-1], "o", color=BLUE, markersize=10)
        left.set_title(f"The shaded area is {derivative[-1]:.2f}")
        right.set_title(f"The derivative at x = {now:.1f} is {derivative[-1]:.2f}")

    return Explorer(
        draw,
        panel("past time ξ", (-0.05, 5.15), "slope and kernel", (-0.04, top)),
        panel("time $x$", (-0.05, 5.15), "value", (-0.04, 1.2)),
        alt="On the left, a kernel weighs the past slopes of a ramp. On the right are the ramp and its derivative.",
        alpha=alpha_slider(high=0.95),
        now=Slider(0.2, 5.0, 0.8, step=0.1),
    )


def morphing_derivative() -> Explorer:
    """Lesson 01: the Caputo and Riemann–Liouville derivatives of e^(−x) as α goes from 0 to 1."""
    x = np.concatenate([[1e-30], np.geomspace(1e-9, 0.02, 60), np.linspace(0.03, 3, 150)])
    y, top = np.exp(-x), 1.6

    def draw(left: Axes, right: Axes, alpha: float) -> None:
        def caputo(at: Array) -> Array:
            return np.asarray(-rgamma(2 - alpha) * at ** (1 - alpha) * hyp1f1(1, 2 - alpha, -at))

        for ax in left, right:
            ax.plot(x, y, "--", color=GREY, label="y")
            ax.plot(x, -y, ":", label="y′", zorder=3, **EXACT)
        from_zero, two = np.append(0, x), np.array([2.0])
        liouville = caputo(x) + rgamma(1 - alpha) * x**-alpha
        left.plot(from_zero, caputo(from_zero), color=BLUE, linewidth=3, label="Caputo")
        is_next_in_view = np.append(liouville[1:] < top, True)  # so that the curve comes down from the top edge
        in_view = np.where(is_next_in_view, np.minimum(liouville, top), np.nan)
        right.plot(x, in_view, color=VERMILION, linewidth=3, label="Riemann–Liouville")
        left.set_title(f"Caputo at x = 2: {caputo(two)[0]:z.2f}")
        right.set_title(f"Riemann–Liouville at x = 2: {caputo(two)[0] + rgamma(1 - alpha) * 2**-alpha:z.2f}")

    axes = panel("$x$", (-0.05, 3), "value", (-1.1, top))
    alt = "Two fractional derivatives of a falling exponential, each beside the function and its ordinary slope."
    return Explorer(draw, axes, axes, alt=alt, alpha=alpha_slider(low=0.01))


def power_law_tail() -> Explorer:
    """Lesson 01: Mittag-Leffler decay against exponential decay, on logarithmic axes."""
    x = np.geomspace(0.01, 1000, 200)
    early = np.geomspace(0.01, 20.7, 100)

    def draw(ax: Axes, alpha: float) -> None:
        y, tail = mittag_leffler(-(x**alpha), alpha), rgamma(1 - alpha) * x**-alpha
        marked = mittag_leffler(-(20**alpha), alpha)
        ax.plot(early, np.exp(-early), "--", color=GREY, label="exponential")
        ax.plot(x, y, color=SKY, linewidth=4, label=f"relaxation, α = {alpha:.2f}")
        ax.plot(x[x > 0.5], tail[x > 0.5], ":", label="power law", **EXACT)
        ax.plot(20, marked, "o", color=BLUE, markersize=9)
        ax.set_title(f"At x = 20: y = {marked:.1e}, and the exponential is {np.exp(-20):.1e}")

    alt = "On log-log axes the exponential plunges, while the relaxation curve straightens into a power law."
    return Explorer(
        draw, panel("$x$", (0.01, 1000), "$y$", (1e-9, 3), "xy"), alt=alt, alpha=alpha_slider(0.5, 0.2, 0.99)
    )


def load_and_recovery(x: Array, creep: Array, release: float) -> None:
    """A load that is taken off at the time ``release``, above the creep that it causes."""
    _, (above, below) = plt.subplots(2, sharex=True, figsize=(7.2, 4.8), height_ratios=[1, 3])
    above.plot([0, 0, release, release, x[-1]], [0, 500, 500, 0, 0], **EXACT)
    above.set(ylabel="stress (Pa)", ylim=(-60, 600), yticks=[0, 500])
    above.set_title(f"The load comes off at {release:g} s, and the material goes on moving")
    below.plot(x, creep, color=BLUE, linewidth=3)
    below.set(xlabel="time $x$ (s)", ylabel="creep $y$ (%)", ylim=(0, 1.08 * creep.max()))
    for ax in above, below:
        ax.axvspan(0, release, color=SKY, alpha=0.2, linewidth=0)
    show(
        "Above, the stress is switched on and later off. Below, the creep rises while the stress is on. "
        "Then it falls, fast at first and ever more slowly, and has not reached zero by the end."
    )


def rough_start(alpha: float = 0.5) -> None:
    """The start of relaxation at three magnifications, none of which straightens it."""
    figure, axes = plt.subplots(1, 3, figsize=(9.6, 3.6))
    for ax, end in zip(axes, (1, 0.01, 0.0001), strict=True):
        x = end * np.linspace(0, 1, 100) ** 3
        ax.plot(x, np.exp(-x), "--", color=GREY, label="exponential")
        ax.plot(x, mittag_leffler(-(x**alpha), alpha), color=SKY, linewidth=4, label=f"relaxation, α = {alpha:g}")
        ax.plot(x, 1 - rgamma(1 + alpha) * x**alpha, ":", label="the first two terms of its series", **EXACT)
        ax.set_xticks([0, end], ["0", f"{end:g}"])
        ax.set(xlabel="$x$", title=f"Up to x = {end:g}")
    axes[0].set_ylabel("$y$")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    show(
        "Three ever closer views of the start. The exponential becomes a level line. Relaxation keeps the same "
        "bend and its vertical start, and comes to match the first two terms of its series."
    )


def broken_line(alpha: float = 0.5) -> None:
    """The L1 formula: a curve's broken line, and the kernel's area over each of its pieces."""

    def curve(x: Array) -> Array:
        return 1 + 0.5 * x + 0.75 * np.sin(1.5 * x)

    nodes, fine = np.arange(5.0), np.linspace(0, 4, 200)
    _, (above, below) = plt.subplots(2, sharex=True, figsize=(7.2, 5.2))
    above.plot(fine, curve(fine), label="$y$", **EXACT)
    above.plot(nodes, curve(nodes), "o-", color=BLUE, label="broken line through the samples")
    above.set(ylabel="$y$", ylim=(0.7, 3.1), title="Each piece of the broken line has one slope")
    above.legend(loc="lower right")
    for k in range(4):
        age = np.linspace(max(k, 1e-3), k + 1, 200)
        kernel = rgamma(1 - alpha) * age**-alpha
        below.fill_between(4 - age, kernel, color=SKY, alpha=0.4 if k % 2 else 0.8, linewidth=0)
        below.plot(4 - age, kernel, color=VERMILION)
        below.text(3.5 - k, 0.07, rf"$h^{{1-\alpha}}\,b_{k}$", ha="center")
    below.set(ylabel="kernel", ylim=(0, 1.6), xlabel="past time ξ", yticks=[])
    below.set_title(f"That slope is multiplied by the kernel's area over the piece (α = {alpha:g})")
    below.set_xticks(nodes, ["$x_0$", "$x_1$", "$x_2$", "$x_3$", "$x_4$ (now)"])
    above.set_yticks([])
    show(
        "Above, four straight pieces join five samples of a curve. Below, the area under the kernel is cut into "
        "the same four intervals. The newest interval has the largest area, which belongs to the weight b0."
    )
