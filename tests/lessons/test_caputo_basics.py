"""What lesson 01 claims, over more cases than it shows."""

import math
import re

import mpmath
import numpy as np
import pytest
from reference import ALPHAS, order_of
from scipy.integrate import quad

import fdlib
from fdlib import data, explore
from lessons import run_tagged_cells


@pytest.mark.parametrize("alpha", ALPHAS)
def test_lemma_6_and_the_mean_value_theorem(alpha):
    x = np.linspace(0, 2, 2001)
    y = np.sin(-3 * x) + 5
    derivative = fdlib.caputo(y, alpha, x[1])
    assert (np.abs(derivative) <= 3 * x ** (1 - alpha) / math.gamma(2 - alpha)).all()
    mean = (y[1:] - y[0]) * math.gamma(1 + alpha) / x[1:] ** alpha
    assert (np.minimum.accumulate(derivative)[1:] <= mean).all() and (
        mean <= np.maximum.accumulate(derivative)[1:]
    ).all()


@pytest.fixture(scope="module")
def lesson():
    return run_tagged_cells("01_caputo_basics")


def titled_number(explorer, words, **values):
    explorer.set(**values)
    return float(re.search(rf"{words} (-?[\d.]+(e[-+]\d+)?)", repr(explorer))[1])


@pytest.mark.parametrize("alpha", ALPHAS)
def test_the_l1_loop_is_exact_on_a_line_and_matches_the_library(lesson, alpha):
    x, y = np.linspace(0, 2, 13), np.random.default_rng(1).normal(size=13)
    exact = -2 * x[1:] ** (1 - alpha) / math.gamma(2 - alpha)
    assert lesson["l1_derivative"](5 - 2 * x, alpha, x[1])[1:] == pytest.approx(exact)
    assert lesson["l1_derivative"](y, alpha, x[1]) == pytest.approx(fdlib.caputo(y, alpha, x[1]))


@pytest.mark.parametrize(("a", "b"), [(0.3, 0.4), (0.5, 0.5), (0.8, 1.5)])
def test_the_orders_of_integrals_add(a, b):
    def integral(y, order, x):
        return quad(y, 0, x, weight="alg", wvar=(0, order - 1))[0] / math.gamma(order)

    twice = integral(lambda x: integral(np.cos, b, x) if x else 0, a, 1.3)
    assert twice == pytest.approx(integral(np.cos, a + b, 1.3), rel=1e-6)


@pytest.mark.parametrize("n", [0, 1, 2])
@pytest.mark.parametrize("alpha", [0.2, 0.7])
def test_the_three_derivatives_above_order_one_differ_by_the_taylor_terms(alpha, n):
    def integral(k, x):
        """I^(1−α) of the kth derivative of e^(2x). Putting v = (1 − ξ/x)^(1−α) removes the singularity."""
        reach = x ** (1 - alpha)
        area = mpmath.quad(lambda v: mpmath.exp(2 * x * (1 - v ** (1 / (1 - alpha)))), [0, 1])
        return 2**k * reach * area / mpmath.gamma(2 - alpha)

    x = mpmath.mpf("0.8")
    caputo = integral(n + 1, x)
    terms = [2**k * x ** (k - n - alpha) / mpmath.gamma(k + 1 - n - alpha) for k in range(n + 1)]
    liouville = mpmath.diff(lambda at: integral(0, at), x, n + 1)
    sequential = mpmath.diff(lambda at: integral(1, at), x, n)
    assert float(liouville) == pytest.approx(float(caputo + sum(terms)), rel=1e-7)
    assert float(sequential) == pytest.approx(float(caputo + sum(terms[1:])), rel=1e-7)


@pytest.mark.parametrize("alpha", ALPHAS)
def test_relaxation_ends_in_a_power_law(alpha):
    x = 1e4 ** (1 / alpha)
    assert fdlib.mittag_leffler(-(x**alpha), alpha) == pytest.approx(x**-alpha / math.gamma(1 - alpha), rel=1e-3)


def test_the_shaded_area_is_the_caputo_integral_and_fades_faster_for_large_alpha():
    explorer, areas = explore.memory_kernel(), {}
    for alpha, now in (0.5, 0.8), (0.5, 1.0), (0.1, 5.0), (0.9, 5.0):
        areas[alpha] = titled_number(explorer, "area is", alpha=alpha, now=now)
        exact = quad(lambda age, alpha=alpha: age**-alpha, max(now - 1, 0), now)[0] / math.gamma(1 - alpha)
        assert areas[alpha] == pytest.approx(exact, abs=0.005)
    assert (areas[0.1], areas[0.9]) == (0.81, 0.03)


@pytest.mark.parametrize(
    ("alpha", "caputo", "liouville"), [(0.01, math.exp(-2) - 1, math.exp(-2)), (1, -math.exp(-2), -math.exp(-2))]
)
def test_the_limits_of_the_two_derivatives(alpha, caputo, liouville):
    explorer = explore.morphing_derivative()
    assert titled_number(explorer, "Caputo at x = 2:", alpha=alpha) == pytest.approx(caputo, abs=0.015)
    assert titled_number(explorer, "Liouville at x = 2:", alpha=alpha) == pytest.approx(liouville, abs=0.015)


def test_nearly_ordinary_relaxation_is_far_above_the_exponential():
    assert titled_number(explore.power_law_tail(), "y =", alpha=0.99) == 5.8e-4


def test_the_product_rule_fails_on_a_square():
    by_the_rule = 2 * fdlib.power(1).caputo(0.5)(1)
    assert fdlib.power(2).caputo(0.5)(1) == pytest.approx(2 / 3 * by_the_rule)


def test_half_a_derivative_moves_a_sine_wave_half_as_far():
    x = np.linspace(0, 15, 3001)
    derivative = fdlib.caputo(np.sin(x), 0.5, x[1])
    assert np.abs(derivative - np.sin(x + np.pi / 4))[x > 10].max() < 0.01
    assert derivative[x < 3].max() < 0.9


@pytest.mark.parametrize(("first", "second"), [(0.2, 0.3), (0.3, 0.7), (0.25, 0.6)])
def test_orders_of_derivatives_add_up_to_a_total_of_one(first, second):
    y = 4 + fdlib.power(0.35) + fdlib.power(1) - 2 * fdlib.power(2.5)
    assert y.caputo(first).caputo(second)(0.7) == pytest.approx(y.caputo(first + second)(0.7))


def test_orders_do_not_add_through_a_constant_or_beyond_a_total_of_one():
    assert fdlib.power(0.3).caputo(0.3).caputo(0.7)(2) == 0
    assert fdlib.power(1).derivative().caputo(0.5)(2) == 0
    assert fdlib.power(1).caputo(0.5).derivative()(2) == pytest.approx(1 / math.sqrt(2 * math.pi))


def test_the_forecast_of_recovery_obeys_the_law(lesson):
    x = np.linspace(0, 240, 24001)
    derivative = fdlib.caputo(lesson["creep_and_recovery"](x, 60), 0.334, x[1])
    assert derivative[(x > 1) & (x < 60)] == pytest.approx(1.107, abs=1e-3)
    assert derivative[x > 61] == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("release", [6, 60, 600])
def test_recovery_takes_a_time_in_proportion_to_the_load(lesson, release):
    peak, before, after = lesson["creep_and_recovery"](release * np.array([1, 1 + 9.5 / 60, 1 + 10.5 / 60]), release)
    assert before > peak / 2 > after


def test_the_series_is_right_for_small_arguments_and_lost_to_rounding_for_large_ones(lesson):
    def true(z):
        return math.exp(z**2) * math.erfc(z)

    assert lesson["series"](-1.5, 0.5) == pytest.approx(true(1.5))
    assert lesson["series"](-(1.5**2), 2) == pytest.approx(math.cos(1.5))
    terms = [(-7.0) ** k / math.gamma(k / 2 + 1) for k in range(340)]
    assert round(math.log10(max(terms))) == 20
    assert round(true(7), 2) == 0.08
    assert abs(math.fsum(terms) - true(7)) > 1

    assert abs(lesson["series"](-7.0, 0.5) - true(7)) > 1
    with pytest.MonkeyPatch.context() as patch, mpmath.workdps(50):  # more digits, and no more terms
        patch.setitem(lesson, "gamma", mpmath.gamma)
        assert float(lesson["series"](mpmath.mpf(-7), 0.5)) == pytest.approx(true(7))


def test_only_the_fitted_order_levels_the_measured_creep(lesson):
    creep = np.interp(np.arange(171), *data.creep()) - 6.133
    creep[0] = 0
    low, fitted, high = (lesson["l1_derivative"](creep, alpha, 1)[5:] for alpha in (0.2, 0.334, 0.5))
    assert fitted == pytest.approx(1.107, abs=0.02)
    assert low[-1] > 1.5 * low[0]
    assert high[-1] < 0.6 * high[0]


@pytest.mark.parametrize("alpha", [0.3, 0.5, 0.8])
def test_l1_has_its_order_at_every_node_of_a_smooth_function_that_is_no_power(alpha):
    def error(steps):
        x = np.linspace(0, 1, steps + 1)
        exact = -(x ** (1 - alpha)) * fdlib.mittag_leffler(-x, 1, 2 - alpha)
        return np.abs(fdlib.caputo(np.exp(-x), alpha, x[1]) - exact).max()

    assert order_of(error, 1000) == pytest.approx(2 - alpha, abs=0.05)


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("h", [1, 1e-6])
def test_no_step_helps_l1_at_the_first_node_of_a_rough_start(lesson, alpha, h):
    first = lesson["l1_derivative"]([0, h**alpha], alpha, h)[1]
    assert first == pytest.approx(1 / math.gamma(2 - alpha))
    assert first > 1.05 * math.gamma(1 + alpha)
