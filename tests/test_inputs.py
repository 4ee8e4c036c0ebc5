"""Input as students type it: accepted if its meaning is plain, else refused by name."""

import math
import subprocess
import sys
import warnings
from fractions import Fraction

import numpy as np
import pytest

import fdlib
from fdlib import caputo, mittag_leffler, power, solve_ode, solve_subdiffusion, stability


def doubles_its_argument(x):
    x *= 2
    return x / 2


def fills_with_a_mask(x, t):
    values = np.zeros_like(x)
    values[x > t] = 1
    return values


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (math.sin, np.sin),
        (lambda x: 1 if x < 0.5 else 0, lambda x: np.where(x < 0.5, 1.0, 0.0)),
        (lambda x: 1, np.ones_like),
        (Fraction(1), np.ones_like),
        (lambda x: x ** Fraction(1, 2), np.sqrt),
        (lambda x: np.sum([x, x**2]), lambda x: x + x**2),
        (lambda x: [2 * value for value in x], lambda x: 2 * x),
        (doubles_its_argument, lambda x: x),
    ],
)
@pytest.mark.filterwarnings("ignore::fdlib.AccuracyWarning")
def test_ways_to_write_a_function(typed, plain):
    solution, expected = solve_ode(typed, Fraction(1, 2), 1e2, scheme="Averaged"), solve_ode(plain, 0.5, 100)
    np.testing.assert_allclose([solution.x, solution.y], [expected.x, expected.y], rtol=1e-13)


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (lambda x, t: math.sin(x) * t, lambda x, t: np.sin(x) * t),
        (lambda x, t: x, lambda x, t: x + 0 * t),
        (lambda x, t: t, lambda x, t: t + 0 * x),
        (fills_with_a_mask, lambda x, t: 1.0 * (x > t)),
        (2, lambda x, t: 2 + 0 * x * t),
    ],
)
@pytest.mark.filterwarnings("ignore::fdlib.AccuracyWarning")
def test_ways_to_write_a_source(typed, plain):
    np.testing.assert_allclose(
        solve_subdiffusion(typed, 0.5, 8, 6).u, solve_subdiffusion(plain, 0.5, 8, 6).u, rtol=1e-12
    )


def test_samples_may_be_a_list_and_are_not_modified():
    y = np.array([1.0, 2, 5])
    y.flags.writeable = False
    assert caputo(y, 1, 1).tolist() == caputo([1, Fraction(2), 5], 1, 1, scheme="GRUNWALD").tolist() == [0, 1, 3]


def test_a_source_singular_only_where_it_is_not_needed():
    solution = solve_ode(lambda x: x**-0.25, 0.5, 1000, scheme="shifted", rate=0)
    assert solution.y[-1] == pytest.approx(math.gamma(0.75) / math.gamma(1.25), rel=0.01)


REFUSED = [
    (lambda: solve_ode(1, 0, 10), "alpha must satisfy 0 < alpha <= 1; got 0"),
    (lambda: solve_ode(1, 1.5, 10), "alpha.*1.5"),
    (lambda: solve_ode(1, math.nan, 10), "alpha.*nan"),
    (lambda: solve_ode(1, "0.5", 10), "alpha.*'0.5'"),
    (lambda: solve_ode(1, [0.3, 0.5], 10), "alpha must be one real number"),
    (lambda: solve_ode(1, 0.5, 0), "steps must be at least 1"),
    (lambda: solve_ode(1, 0.5, 10.5), "steps must be a whole number; got 10.5"),
    (lambda: solve_ode(1, 0.5, 0.01), "steps is a count, but 0.01 looks like a size"),
    (lambda: solve_ode(1, 0.5, np.arange(9)), "steps must be one whole number.*solve_ivp"),
    (lambda: solve_subdiffusion(0, 0.5, 0.1, 10), r"cells=round\(length / 0.1\)"),
    (lambda: solve_subdiffusion(0, 0.5, 10, 10, diffusivity=np.exp), "varies, use solve_ivp"),
    (lambda: solve_ode(1, 0.5, 10, args=(2,)), "no option 'args'"),
    (lambda: solve_subdiffusion(1, 0.5, 10, 10, rtol=1e-6), "no option 'rtol'.*solve_ivp"),
    (lambda: solve_ode(lambda x: np.ma.masked_greater(x, 0.55), 0.5, 10), "f is nan at x = 0.6"),
    (lambda: solve_ode(1, 0.5, True), "steps.*True"),
    (lambda: solve_ode(1, 0.5, 1e12), "steps.*at most 10,000,000"),
    (lambda: solve_ode(1, 0.5, 10, scheme="euler"), "'grunwald', 'l1', 'shifted', 'averaged', 'third'.*'euler'"),
    (lambda: solve_ode(1, 0.5, 10, y0=1j), "y0.*1j"),
    (lambda: solve_ode(1, 0.5, 10, end=-1), "end must be greater than 0"),
    (lambda: solve_ode(1, 0.5, 4, rate=-50), "rate = -50.*more steps"),
    (lambda: solve_ode(1, 0.5, 10, derivatives=2), "derivatives must be a tuple"),
    (lambda: solve_ode(1, 0.5, 10, derivatives=[math.inf]), "derivatives.*inf"),
    (lambda: solve_ode(1, 0.5, 10, corrected="no"), "corrected must be True or False"),
    (lambda: solve_ode(1, 0.5, 2, corrected=True), "steps must be at least 3 for corrected"),
    (lambda: solve_ode(np.log, 0.5, 10), "f is -inf at x = 0"),
    (lambda: solve_ode(lambda x: np.sqrt(0.45 - x), 0.5, 10), "f is nan at x = 0.5"),
    (lambda: solve_ode(math.log, 0.5, 10), "f failed at x = 0 with ValueError"),
    (lambda: solve_ode(lambda x: 1j * x, 0.5, 10), "f is 0.1j at x = 0.1.*solve_ivp"),
    (lambda: solve_ode(lambda x: None, 0.5, 10), "f returned None"),
    (lambda: solve_ode(lambda x: np.ones(3), 0.5, 10), "one number per point"),
    (lambda: solve_ode(lambda x, y: x, 0.5, 10), "f must take x alone.*use solve_fde"),
    (lambda: solve_ode([1, 2, 3], 0.5, 2), "f must be a function of x, or a number"),
    (lambda: solve_subdiffusion(0, 0.5, 1, 10), "cells must be at least 2"),
    (lambda: solve_subdiffusion(0, 0.5, 1e6, 1e6), "cells = 1000000 with steps = 1000000.*limit"),
    (lambda: solve_subdiffusion(0, 0.5, 4, 4, scheme="third"), "'averaged', 'bdf2' here; got 'third'"),
    (lambda: solve_subdiffusion(0, 0.5, 4, 4, scheme="grunwald", corrected=True), "cannot lift"),
    (lambda: solve_subdiffusion(0, 0.5, 4, 4, diffusivity=-1), "diffusivity.*-1"),
    (lambda: solve_subdiffusion(lambda x, t: t / (x - 0.5), 0.5, 4, 4), "source is nan at x = 0.5, t = 0"),
    (lambda: solve_subdiffusion(np.sin, 0.5, 4, 4), "source.*must take x and t"),
    (lambda: solve_subdiffusion(0, 0.5, 4, 4, left=np.log), "left is -inf at t = 0"),
    (lambda: solve_subdiffusion(0, 0.5, 4, 4, derivatives=np.sin), "derivatives must be a tuple"),
    (lambda: caputo([0, math.nan], 0.5, 1), r"y\[1\] is nan"),
    (lambda: caputo([[[0, 1]]], 0.5, 1), r"y must be one row.*\(1, 1, 2\)"),
    (lambda: caputo([[0], [1], [2]], 0.5, 1), "each row.*y.T"),
    (lambda: caputo([0, 1, 2], 2, 1), "0 < alpha < 2; got 2"),
    (lambda: caputo([0, 1], 1.5, 1), "at least 3 samples"),
    (lambda: caputo([0, 1, 2], 0.5, [0, 1]), "h holds 2 times, but y has 3 samples"),
    (lambda: caputo([0, 1, 2], 0.5, [0, 1, 1]), r"times in h must rise, but h\[2\] = 1 repeats"),
    (lambda: caputo([0, 1, 2], 0.5, [0, 1, 0.5]), r"h\[2\] = 0.5 runs backwards from h\[1\] = 1"),
    (lambda: caputo([0, 1, 2], 0.5, [0, 1, 3], scheme="grunwald"), "equal steps"),
    (lambda: caputo(np.zeros(200_000), 0.5, np.arange(200_000) ** 2), "at most 100,000.*np.interp"),
    (lambda: fdlib.fractional_integral([0, 1], 0, 1), "alpha must be greater than 0"),
    (lambda: caputo([0, [1]], 0.5, 1), "y must be a number or a regular array"),
    (lambda: caputo([], 0.5, 1), "y must be one row"),
    (lambda: caputo([0, 1j], 0.5, 1), "y must be real"),
    (lambda: caputo(np.sin, 0.5, 1), r"Pass y\(x\)"),
    (lambda: caputo([0, 1], 0.5, 0), "h must be greater than 0"),
    (lambda: mittag_leffler(1, -0.5), "alpha must be greater than 0"),
    (lambda: mittag_leffler(math.nan, 0.5), "z must be finite"),
    (lambda: mittag_leffler(40 + 1j, 0.5), "z = .*too large"),
    (lambda: fdlib.grunwald_weights(0.5, -1), "n must be at least 0"),
    (lambda: fdlib.weight_tail(0.5, [3, 0]), "n must hold whole numbers.*got 0"),
    (lambda: fdlib.shifted_grunwald(1, 0.5, -1, 0.1), "x must be at least 0"),
    (lambda: fdlib.shifted_grunwald(1, 0.5, 1, 1e-12), "Use a larger h"),
    (lambda: fdlib.fourier_solution(1, 0.5, 2, 1), "x must lie between 0 and 1; got 2"),
    (lambda: fdlib.initial_derivatives(np.sin, 0.5), "f must be a sum of powers"),
    (lambda: fdlib.convergence(abs, [40, 20]), "rising"),
    (lambda: fdlib.convergence(lambda n: math.nan), r"error\(20\) is nan"),
    (lambda: power(-0.5)(0), "infinite at x = 0"),
    (lambda: power(0.5)(-1), "x must be at least 0"),
    (lambda: power(-0.5).caputo(0.5), "no Caputo derivative"),
    (lambda: stability.symbol(2, 0.5, 1), "z must lie in the disc"),
    (lambda: stability.power_norms([1, 2], 3), "matrix must be square"),
]


@pytest.mark.parametrize(("call", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_refused(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@pytest.mark.parametrize("steps", [1.4 / 0.001, 0.3 / 0.1, 1e2, Fraction(40), np.int32(7)])
def test_a_count_that_is_whole_but_for_rounding(steps):
    assert len(solve_ode(0, 0.5, steps).x) == round(steps) + 1


def test_overflow_is_never_a_silent_nan():
    with pytest.raises(OverflowError, match="largest float"):
        solve_ode(0, 0.5, 5000, y0=1, rate=-30)


def test_importing_fdlib_is_light_and_works_from_any_folder(tmp_path):
    code = "import sys, fdlib; print({'matplotlib', 'ipywidgets', 'IPython'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).strip() == "set()"


def test_a_scalar_formula_gives_no_warning_when_one_point_is_sampled():
    """The error estimate samples one time at a go, and older NumPy warns if math.exp is given such an array."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        solve_ode(lambda x: math.cos(x), 0.3, 100).error_estimate()
        solve_subdiffusion(lambda x, t: x * math.exp(t), 0.5, 10, 100).error_estimate()
        solve_subdiffusion(lambda x, t: math.exp(t) * math.sin(x), 0.5, 10, 100).error_estimate()
    assert not [str(each.message) for each in caught]


@pytest.mark.parametrize(
    "f",
    [
        lambda x: np.array([math.cos(point) for point in x]),
        lambda x: np.ones(len(x)) * np.cos(x),
        lambda x: math.cos(x) if x >= 0 else 0,
    ],
)
def test_the_error_estimate_does_not_depend_on_how_the_source_is_written(f):
    assert solve_ode(f, 0.3, 100).error_estimate() == pytest.approx(solve_ode(np.cos, 0.3, 100).error_estimate())
