"""What lesson 15 claims, over more cases than it shows."""

import mpmath
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import gamma

import fdlib
from fdlib.check.lessons.unequal_steps import last_derivative, trapezoidal, two_starts
from fdlib.explore.lessons import unequal_steps as pictures
from fdlib.explore.lessons.unequal_steps import creep, creep_and_recovery
from lessons import run_tagged_cells


@pytest.fixture(scope="module")
def lesson():
    return run_tagged_cells("15_unequal_steps")


def mesh(steps, grading):
    return np.linspace(0, 1, steps + 1) ** grading


def graded_order(lesson, alpha, grading, grids=(512, 1024)):
    def error(steps):
        return lesson["graded_error"](lesson["steady"], lesson["creep"], alpha, steps, grading)

    return fdlib.convergence(error, grids).order


@pytest.mark.parametrize("h", [3.0, 1e-3, 1e-25])
def test_the_area_keeps_its_digits_on_a_tiny_step(lesson, h):
    with mpmath.workdps(60):
        exact = ((mpmath.mpf(0.7) + h) ** 0.75 - mpmath.mpf(0.7) ** 0.75) / mpmath.gamma(1.75)
    assert lesson["area"](0.7, h, 0.25) == pytest.approx(float(exact), rel=1e-13, abs=0)


@pytest.mark.parametrize(("alpha", "grading"), [(0.3, 3), (0.4, 6), (0.5, 1), (0.5, 3), (0.7, 1.3), (0.7, 4), (0.9, 2)])
def test_the_order_on_a_graded_mesh(lesson, alpha, grading):
    assert graded_order(lesson, alpha, grading) == pytest.approx(min(grading * alpha, 2 - alpha), abs=0.05)


def test_a_small_alpha_is_slow_to_reach_its_order(lesson):
    assert graded_order(lesson, 0.2, 9, (64, 128)) < graded_order(lesson, 0.2, 9) < 1.75


def test_the_order_holds_for_a_load_that_varies(lesson):
    def load(x):
        return np.cos(5 * x) + np.sqrt(x)

    truth = fdlib.solve_ivp(lambda x, y: load(x) - y, (0, 1), [0], alpha=0.6, rtol=1e-8).sol
    study = fdlib.convergence(lambda n: lesson["l1"](load, 0.6, mesh(n, 3)) - truth(mesh(n, 3))[0], (256, 512))
    assert study.order == pytest.approx(1.4, abs=0.05)


def test_the_best_grading_is_about_4_and_the_worst_node_leaves_the_start():
    errors = [np.abs(pictures.creep_by_l1(0.5, mesh(32, nu)) - creep(0.5, mesh(32, nu))) for nu in range(1, 9)]
    assert np.argmin(np.max(errors, axis=1)) + 1 == 4
    worst = np.argmax(errors, axis=1)
    assert worst[0] == 1 and worst[-1] > 24 and (np.diff(worst) >= 0).all()


def test_a_jump_needs_a_grading_of_its_own(lesson):
    def error(x):
        return np.abs(lesson["l1"](lesson["released"], 0.5, x) - creep_and_recovery(0.5, x)).max()

    assert error(mesh(512, 3)) > 100 * error(two_starts(0.6, 1, 256, 3))
    study = fdlib.convergence(lambda n: error(two_starts(0.6, 1, n, 4)), (256, 512))
    assert study.order == pytest.approx(1.5, abs=0.05)


@pytest.mark.parametrize("alpha", [0.2, 0.5, 0.9])
def test_the_exponentials_reproduce_l1_on_a_random_mesh(lesson, alpha):
    lengths = 10 ** np.random.default_rng(15).uniform(-7, -1, 40)
    rho, c = lesson["exponentials"](1 - alpha, lengths.min(), lengths.sum())
    state = 0, 0, np.zeros(len(rho))
    for h in lengths:
        state = lesson["step"](state, h, np.cos, alpha, rho, c)
    assert state[1] == pytest.approx(lesson["l1"](np.cos, alpha, np.append(0, lengths.cumsum()))[-1], rel=1e-4)


@pytest.mark.parametrize("alpha", [0.3, 0.8])
def test_the_explorers_run_the_loops_of_the_lesson(lesson, alpha):
    assert np.allclose(pictures.creep_by_l1(alpha, mesh(32, 8)), lesson["l1"](lesson["steady"], alpha, mesh(32, 8)))
    assert np.allclose(pictures.release_by_doubling(alpha, 1e-4), lesson["adaptive"](lesson["released"], alpha, 1e-4))


def test_halving_alpha_needs_far_shorter_steps_but_not_many_more():
    high, low = (np.diff(pictures.release_by_doubling(alpha, 1e-4)[0]) for alpha in (0.8, 0.4))
    assert high.min() > 1000 * low.min()
    assert len(high) < len(low) < 2 * len(high)


@pytest.mark.parametrize("alpha", [0.5, 0.9])
def test_a_hundredth_of_the_tolerance_takes_ten_times_the_steps_and_is_not_met(lesson, alpha):
    (loose, _), (x, y) = (lesson["adaptive"](lesson["released"], alpha, tolerance) for tolerance in (1e-4, 1e-6))
    assert 7 < len(x) / len(loose) < 13
    assert 2e-6 < np.abs(y - creep_and_recovery(alpha, x)).max() < 3e-4


def test_a_tolerance_out_of_reach_is_an_error(lesson):
    with pytest.raises(ValueError, match="shortest step"):
        lesson["adaptive"](lesson["steady"], 0.1, 1e-6)


def test_the_share_gives_the_integral_of_a_term_that_has_stopped(lesson):
    found = lesson["integrals"](np.array([1.2, 3.0, 500.0]), 1, 0.3)
    for row, v in zip(found, (1.2, 3, 500), strict=True):
        exact = [quad(lambda s, k=k, v=v: (v - s) ** -0.7 * s**k, 0, 1)[0] / gamma(0.3) for k in range(3)]
        assert row == pytest.approx(exact)


@pytest.mark.parametrize("alpha", [0.5, 0.8])
def test_more_points_pay_only_on_the_geometric_mesh(lesson, alpha):
    def digits(nodes, count):
        x, y = lesson["collocate"](lesson["steady"], alpha, nodes, count)
        return -np.log10(np.abs(y - creep(alpha, x)).max())

    equal = mesh(32, 1)
    geometric = lesson["geometric_mesh"](32)
    assert round(digits(equal, 8) - digits(equal, 2)) in (1, 2)
    assert 5.5 < digits(geometric, 8) - digits(geometric, 2) < 8


def test_robertsons_reaction_takes_about_two_steps_a_decade(lesson):
    run = lesson["react"](1e-5)
    assert run.y[:, -1] == pytest.approx([0.560058550442, 4.926661918e-6, 0.439936522896], rel=1e-5)
    assert 12 <= (run.t > 1e-5).sum() <= 24


@pytest.mark.parametrize("scheme", ["grunwald", "l1", "shifted", "averaged", "third"])
def test_every_plain_scheme_has_the_order_alpha(lesson, scheme):
    def error(steps):
        x, y = lesson["equal_steps"](lesson["steady"], 0.5, steps, scheme)
        return y - creep(0.5, x)

    assert fdlib.convergence(error, (4096, 8192)).order == pytest.approx(0.5, abs=0.05)


def test_only_the_adaptive_methods_cope_with_the_jump(lesson):
    for name, results in lesson["race"](lesson["released"], lesson["creep_and_recovery"], 0.5).items():
        _, error = results[-1]
        assert error < 1e-5 if name in ("L1, adaptive", "solve_ivp") else error > 1e-3


def test_the_work_of_each_setting_is_counted_afresh(lesson):
    results = lesson["measure"](lesson["graded"], [20, 7], lesson["steady"], lesson["creep"], 0.7)
    assert [work for work, _ in results] == [20, 7]


def test_more_points_need_a_shorter_first_step(lesson):
    def errors(x, y):
        return np.abs(y - creep(0.5, x))

    shrunk = errors(*lesson["polynomials"](lesson["steady"], 0.5, 8))
    kept = errors(*lesson["collocate"](lesson["steady"], 0.5, lesson["geometric_mesh"](11), 8))
    assert kept.argmax() < 8, "the worst point is in the first step"
    assert kept.max() > 100 * shrunk.max()


def test_the_step_by_hand(lesson):
    v = lesson["radau"](2)
    Q = lesson["integrals"](v, 0.25, 0.5)
    p = np.linalg.solve(np.vander(v, increasing=True) + Q, [1, 1])
    _, y = lesson["collocate"](lesson["steady"], 0.5, np.array([0, 0.25]), 2)
    with_a_constant = Q[1, 0] / (1 + Q[1, 0])
    assert v == pytest.approx([1 / 3, 1])
    assert Q.round(3).tolist() == [[0.326, 0.072], [0.564, 0.376]]
    assert p.round(3).tolist() == [0.816, -0.200]
    assert np.round([y[-1], creep(0.5, 0.25), with_a_constant], 3).tolist() == [0.385, 0.384, 0.361]


@pytest.mark.parametrize("count", [2, 3, 5])
def test_the_radau_points_integrate_to_the_highest_degree_that_a_fixed_end_allows(lesson, count):
    degrees = np.arange(2 * count)
    powers = lesson["radau"](count) ** degrees[:, None]
    weights = np.linalg.solve(powers[:count], 1 / (degrees[:count] + 1))
    exact = np.abs(powers @ weights - 1 / (degrees + 1)) < 1e-12
    assert exact[:-1].all() and not exact[-1]


@pytest.mark.parametrize("alpha", [0.3, 0.7])
def test_one_step_on_a_smooth_solution_has_an_error_like_h_squared(lesson, alpha):
    def load(x):
        return x**2 + 2 * x ** (2 - alpha) / gamma(3 - alpha)

    def error(steps):
        x = mesh(steps, 1)
        h = 1 / steps
        history = lesson["area"](1 - x[1:-1], h, alpha) @ np.diff(x[:-1] ** 2) / h
        b = h**-alpha / gamma(2 - alpha)
        return (load(1) + b * x[-2] ** 2 - history) / (b + 1) - 1

    assert fdlib.convergence(error, (20_000, 40_000)).order == pytest.approx(2, abs=0.05)


def test_the_loggers_derivative_is_exact_on_a_straight_line():
    times = np.array([2, 2.1, 3, 7])
    assert last_derivative(times, 3 * times, 0.3) == pytest.approx(3 * 5**0.7 / gamma(1.7))


@pytest.mark.parametrize(("alpha", "grading"), [(0.5, 1), (0.5, 2), (0.4, 2), (0.8, 2)])
def test_the_order_of_the_challenge(alpha, grading):
    def error(steps):
        x = mesh(steps, grading)
        return trapezoidal(alpha, 1, x) - (1 - creep(alpha, x))

    assert fdlib.convergence(error, (256, 512)).order == pytest.approx(min(2 * grading * alpha, 2), abs=0.05)


def test_near_alpha_one_a_loose_tolerance_steps_over_the_jump():
    x, y = pictures.release_by_doubling(0.95, 1e-2)
    assert np.abs(x - 0.6).min() > 0.05
    assert np.abs(y - creep_and_recovery(0.95, x)).max() > 5e-2


def test_the_race_judges_solve_ivp_inside_its_steps(lesson):
    x, y = lesson["to_tolerance"](lesson["steady"], 0.5, 1e-6)
    run = fdlib.solve_ivp(lambda x, y: 1 - y, (0, 1), [0], alpha=0.5, rtol=1e-6, atol=1e-6)
    dense = np.linspace(run.t[:-1], run.t[1:], 200).ravel()
    assert np.abs(y - creep(0.5, x)).max() > np.abs(run.sol(dense)[0] - creep(0.5, dense)).max() / 10
