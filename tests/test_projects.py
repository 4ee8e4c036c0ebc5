"""Each project is done here in brief, and every number in its brief and in the marker's notes is recomputed."""

import re

import numpy as np
import pytest
from lessons import ROOT, read
from on_paper import SMALL_INTEGER, numerals, rounds_to
from scipy.optimize import brentq, least_squares, minimize_scalar, newton
from scipy.special import gamma, poch

import fdlib
from fdlib import data

BRIEFS = ROOT / "exercises" / "projects"
MARKERS = ROOT / "exercises" / "solutions" / "projects"
SOURCES = re.compile(r"(?ms)^## Sources$.*")  # years and volumes are not results
NOT_RESULTS = re.compile(r"15–20 hours|2,000 words|(?<=\[)\d\d(?=\])|(?<=[Ll]esson)\s+\d+")


def brief(project):
    (path,) = BRIEFS.glob(f"{project}_*.md")
    return path.read_text("utf-8")


def recomputed(project, results, given):
    """Each result is printed as its key, and the brief and its notes have no other number but the data, ``given``."""
    notes = re.search(rf"(?ms)^## Project {project} .*?(?=^## |\Z)", (MARKERS / "notes.md").read_text("utf-8"))[0]
    text = NOT_RESULTS.sub("", SOURCES.sub("", brief(project)) + notes)
    printed = {numeral.lstrip("-") for numeral in numerals(text)}
    assert not {numeral: value for numeral, value in results if not rounds_to(value, numeral)}
    named = {numeral for numeral, _ in results} | set(given.split())
    assert not named - printed
    assert not [numeral for numeral in printed - named if not SMALL_INTEGER.fullmatch(numeral)]


def rms(residuals):
    return np.sqrt(np.mean(residuals**2))


def order(coarse, fine):
    return np.log2(abs(coarse / fine))


def talbot(transformed, t, points=12):
    """Lesson 16's inversion, at each of the times."""
    phi = (np.arange(points)[:, None] + 0.5) * np.pi / points
    cot = 1 / np.tan(0.6407 * phi)
    zeta = 2 * points / t * (0.5017 * phi * cot - 0.6122 + 0.2645j * phi)
    slope = 2 * points / t * (0.5017 * (cot - 0.6407 * phi * (1 + cot**2)) + 0.2645j)
    return (np.exp(zeta * t) * transformed(zeta) * slope).imag.mean(axis=0).reshape(np.shape(t))


def averaged(f, alphas, y0, end, steps):
    """The last value of the loop that the briefs ask for: ``averaged``, with an order for each component."""
    return fdlib.solve_fde(f, alphas, steps, y0=y0, end=end, scheme="averaged", corrected=False).y[:, -1]


# Project 1

CREEP = (6.133, 1.240, 0.334)
MASS_UNIT = 1e-5
DRAG_UNIT = 1e-4


def stiffness(zeta, m, eta=0, beta=1, creep=CREEP):
    a, b, alpha = creep
    return m * MASS_UNIT * zeta**2 + eta * DRAG_UNIT * zeta**beta + 1 / (a + b * gamma(1 + alpha) * zeta**-alpha)


def ringing_root(*parameters):
    return newton(stiffness, -5 + 120j, args=parameters, tol=1e-10)


def strain(t, *parameters):
    """The ringing comes from two poles, and the rest from Talbot's contour. So no time steps are shared."""
    root = ringing_root(*parameters)
    step = 1e-3
    residue = 2 * step / (root * (stiffness(root + step, *parameters) - stiffness(root - step, *parameters)))

    def rest(zeta):
        return (
            1 / (zeta * stiffness(zeta, *parameters)) - residue / (zeta - root) - residue.conj() / (zeta - root.conj())
        )

    after_start = np.maximum(t, 1e-6)
    return 2 * (residue * np.exp(root * after_start)).real + talbot(rest, after_start)


def rheometer(t, state, m=1, drag=0):
    a, b, alpha = CREEP
    total, speed, crept = state
    stress = (total - crept) / a
    return speed, (1 - stress - drag) / (m * MASS_UNIT), b * gamma(1 + alpha) * stress


def stepped_with_springpot(t, m, eta, beta):
    """The repair, with the fourth unknown that the brief suggests."""

    def system(t, state):
        return *rheometer(t, state[:3], m, eta * DRAG_UNIT * state[3]), state[1]

    return fdlib.solve_ivp(system, (0, t), np.zeros(4), alpha=[1, 1, CREEP[2], 1 - beta]).y[0, -1]


def measured_ringing(start, stop):
    """The decay rate and the angular frequency of the readings between two times."""
    times, readings = data.creep()
    used = (start <= times) & (times <= stop)
    t = times[used]

    def residuals(trial):
        wave = np.exp(complex(-trial[0], trial[1]) * t)
        columns = np.column_stack([np.ones_like(t), t ** CREEP[2], wave.real, wave.imag])
        return columns @ np.linalg.lstsq(columns, readings[used])[0] - readings[used]

    return least_squares(residuals, [8, 125]).x


def test_project_1_the_creep_law_does_not_predict_the_ringing():
    times, readings = data.creep()
    early = times < 1

    def misfit(parameters, used=early):
        return strain(times[used], *parameters) - readings[used]

    def fitted(guess):
        return least_squares(misfit, guess, x_scale="jac").x

    plain = fitted([1.08])
    dashpot = fitted([1.1, 2])
    springpot = fitted([1.2, 20, 0.6])
    scan = np.array([rms(misfit([m])) for m in np.linspace(0.5, 2, 76)])
    assert scan.min() >= rms(misfit(plain))
    assert np.sum((scan[1:-1] < scan[:-2]) & (scan[1:-1] < scan[2:])) > 1

    checkpoint = strain(0.1, 1)
    stepped = fdlib.solve_ivp(rheometer, (0, 0.1), [0, 0, 0], alpha=[1, 1, CREEP[2]], rtol=1e-8).y[0, -1]
    assert stepped == pytest.approx(checkpoint, abs=1e-5)
    assert stepped_with_springpot(0.1, *springpot) == pytest.approx(strain(0.1, *springpot), abs=1e-4)
    errors = [averaged(rheometer, [1, 1, CREEP[2]], [0, 0, 0], 0.1, steps)[0] - checkpoint for steps in (800, 1600)]
    assert order(*errors) == pytest.approx(2, abs=0.05)
    assert abs(talbot(lambda zeta: 1 / (zeta * stiffness(zeta, *plain)), 0.5) - strain(0.5, *plain)) > 1

    large = measured_ringing(0.02, 0.2)
    small = measured_ringing(0.2, 0.6)
    results = [
        ("185", early.sum()),
        ("10.22", readings[early].max()),
        ("0.027", times[readings[early].argmax()]),
        ("1.0168", checkpoint),
        ("8.8", large[0]),
        ("122", large[1]),
        ("6.2", small[0]),
        ("129", small[1]),
        ("1.08e-5", plain[0] * MASS_UNIT),
        ("1.1", -ringing_root(*plain).real),
        ("121", ringing_root(*plain).imag),
        ("2.4", rms(misfit(plain))),
        ("0.40", rms(misfit(plain, ~early))),
        ("1.11e-5", dashpot[0] * MASS_UNIT),
        ("2.7e-4", dashpot[1] * DRAG_UNIT),
        ("0.40", rms(misfit(dashpot))),
        ("0.010", rms(misfit(dashpot, ~early))),
        ("0.57", springpot[2]),
        ("0.26", rms(misfit(springpot))),
        ("0.039", rms(misfit(springpot, ~early))),
    ]
    recomputed(1, results, given="6.133 1.240 0.334 500 1e-5 0.1 0.02 0.2 0.6")


# Project 2

RECOVERY = 0.08
OFFSET = 0.7
LEAK = 0.8


def equilibrium(current):
    v = brentq(lambda v: v - v**3 / 3 - (v + OFFSET) / LEAK + current, -3, 3)
    return np.array([v, (v + OFFSET) / LEAK])


def neuron(current):
    return lambda t, y: (y[0] - y[0] ** 3 / 3 - y[1] + current, RECOVERY * (y[0] + OFFSET - LEAK * y[1]))


def onset(alpha):
    """The current at which a root of the characteristic equation crosses the imaginary axis."""

    def slope_needed(omega):
        return (1j * omega) ** alpha + RECOVERY / (1j * omega + RECOVERY * LEAK)

    omega = brentq(lambda omega: slope_needed(omega).imag, RECOVERY * LEAK, 5)
    v = -np.sqrt(1 - slope_needed(omega).real)
    return (v + OFFSET) / LEAK - v + v**3 / 3


def voltage(alpha, current, start, end):
    t = np.linspace(0, end, 100 * end + 1)
    return t, fdlib.solve_ivp(neuron(current), (0, end), start, alpha=[alpha, 1], rtol=1e-5).sol(t)[0]


def spikes(alpha, current, end):
    t, v = voltage(alpha, current, equilibrium(0), end)
    return t[1:][(v[:-1] < 0) & (v[1:] >= 0)]


def growth(alpha, current):
    """How a small disturbance of the equilibrium has grown between two stretches of time."""
    t, v = voltage(alpha, current, equilibrium(current) + [1e-3, 0], 300)
    return np.ptp(v[t > 250]) / np.ptp(v[(t > 50) & (t < 100)])


def test_project_2_memory_raises_the_current_that_makes_a_neuron_fire():
    for alpha in 0.6, 0.8:
        assert growth(alpha, onset(alpha) - 0.005) < 1 < growth(alpha, onset(alpha) + 0.005)
    assert growth(0.8, 0.37) < 1
    assert spikes(0.8, 0.37, 1000)[-1] > 950
    assert len(spikes(0.8, 0.36, 1000)) == 1

    def angle(current):
        jacobian = [[1 - equilibrium(current)[0] ** 2, -1], [RECOVERY, -RECOVERY * LEAK]]
        return np.abs(np.angle(np.linalg.eigvals(jacobian))).min()

    rest = equilibrium(0)
    checkpoint = fdlib.solve_ivp(neuron(0.4), (0, 10), rest, alpha=[0.8, 1], rtol=1e-9).y[0, -1]
    errors = [averaged(neuron(0.4), [0.8, 1], rest, 10, steps)[0] - checkpoint for steps in (800, 1600)]
    assert order(*errors) == pytest.approx(1, abs=0.05)
    classical = np.diff(spikes(1, 0.4, 500))
    with_memory = np.diff(spikes(0.8, 0.4, 500))
    results = [
        ("1.1994", -rest[0]),
        ("0.6243", -rest[1]),
        ("1.5153", checkpoint),
        ("0.3313", onset(1)),
        ("0.364", onset(0.9)),
        ("0.401", onset(0.8)),
        ("0.443", onset(0.7)),
        ("0.490", onset(0.6)),
        ("0.542", onset(0.5)),
        ("0.43", brentq(lambda current: angle(current) - 0.8 * np.pi / 2, 0.3, 0.6)),
        ("42.4", classical[1]),
        ("42.4", classical[-1]),
        ("46.3", with_memory[1]),
        ("46.1", with_memory[-1]),
    ]
    recomputed(2, results, given="0.08 0.7 0.8 0.5 0.6 0.9 0.4 10 1000 500 0.36 0.37")


# Project 3

QUARTER = 0.25


def table_errors(s, steps, coefficient=None):
    """The error at each node, by the recurrence as the brief prints it."""
    coefficient = coefficient or gamma(1 + s) / gamma(1 + s - QUARTER)
    h = 1 / steps
    w = fdlib.grunwald_weights(QUARTER, steps)
    y = np.zeros(steps + 1)
    for n in range(1, steps + 1):
        centre = (n - QUARTER / 2) * h
        source = coefficient * centre ** (s - QUARTER) + centre**s
        known = h**QUARTER * source + QUARTER / 2 * (2 - h**QUARTER) * y[n - 1] - w[n:1:-1] @ y[: n - 1]
        y[n] = known / (1 + (1 - QUARTER / 2) * h**QUARTER)
    return np.linspace(0, 1, steps + 1) ** s - y


def first_error(s, h):
    """The formula in the notes."""
    theta = 1 - QUARTER / 2
    coefficient = gamma(1 + s) / gamma(1 + s - QUARTER)
    return h**s * (1 - (coefficient * theta ** (s - QUARTER) + theta**s * h**QUARTER) / (1 + theta * h**QUARTER))


def step_for_nearly_the_limit(s):
    def excess(digits):
        return abs(order(first_error(s, 2 * 10**-digits), first_error(s, 10**-digits)) - s) - 0.01

    return 10 ** -brentq(excess, 3, 12)


def graded_l1_error(s, steps, grading):
    x = np.linspace(0, 1, steps + 1) ** grading
    h = np.diff(x)
    y = np.zeros(steps + 1)
    for n in range(1, steps + 1):
        age = x[n] - x[1:n]
        areas = age ** (1 - QUARTER) * np.expm1((1 - QUARTER) * np.log1p(h[: n - 1] / age)) / gamma(2 - QUARTER)
        newest = h[n - 1] ** -QUARTER / gamma(2 - QUARTER)
        source = gamma(1 + s) / gamma(1 + s - QUARTER) * x[n] ** (s - QUARTER) + x[n] ** s
        y[n] = (source + newest * y[n - 1] - areas @ (np.diff(y[:n]) / h[: n - 1])) / (newest + 1)
    return np.abs(x**s - y).max()


def test_project_3_the_first_step_explains_both_tables():
    rows = re.findall(r"(?m)^\| (\d+) \| (\S+) \| (\S+) \| (\S+) \| (\S+) \|$", brief(3))
    assert [int(row[0]) for row in rows] == [80, 160, 320, 640, 1280]
    results = []
    for steps, *entries in rows:
        for s, printed_error, printed_order in (0.25, *entries[:2]), (1.25, *entries[2:]):
            errors = np.abs(table_errors(s, int(steps)))
            assert errors.argmax() == 1
            assert errors[1] == pytest.approx(first_error(s, 1 / int(steps)), rel=1e-9)
            results += [(printed_error, errors[1]), (printed_order, order(first_error(s, 2 / int(steps)), errors[1]))]
    results += [
        ("0.0167995", np.abs(table_errors(0.25, 40)).max()),
        ("0.000148", np.abs(table_errors(1.25, 40)).max()),
        ("0.107", np.abs(table_errors(1.25, 80, gamma(1.25))).max()),
        ("0.107", np.abs(table_errors(1.25, 1280, gamma(1.25))).max()),
        ("0.0936", first_error(0.25, 1e-40) / 1e-40**0.25),
        ("0.0086", first_error(1.25, 1e-40) / 1e-40**1.25),
        ("1e-7", step_for_nearly_the_limit(0.25)),
        ("7e-8", step_for_nearly_the_limit(1.25)),
        ("1e-12", brentq(lambda h: first_error(0.25, h) - 1e-4, 1e-14, 1e-10, xtol=1e-20)),
        ("1.03", order(table_errors(0.25, 640)[-1], table_errors(0.25, 1280)[-1])),
        ("2.00", order(table_errors(1.25, 640)[-1], table_errors(1.25, 1280)[-1])),
        ("9e-5", graded_l1_error(0.25, 160, grading=7)),
    ]
    corrected = fdlib.solve_ode(lambda x: x**0.25 + gamma(1.25), QUARTER, 80, corrected=True)
    assert np.abs(corrected.x**0.25 - corrected.y).max() < 1e-10
    recomputed(3, results, given="0.25 1.25 2.25 40 80 160 320 640 1280 1.31 0.0008 0.01 1e-4")


# Project 4

GEL_ORDERS = np.array([0.9, 0.5])
KAPPA = 0.01


def right_share(t):
    """From the exact transform in the notes."""

    def transformed(zeta):
        left, right = (np.sqrt(zeta**alpha / KAPPA) for alpha in GEL_ORDERS)
        resistance = 1 / (left * np.tanh(left / 2)) + 1 / (right * np.tanh(right / 2))
        return (1 / 2 + (left**-2 - right**-2) / resistance) / zeta

    return float(talbot(transformed, t))


def strip(cells):
    """The matrix B, and each cell's order."""
    differences = np.diff(np.eye(cells), axis=0) * cells
    return differences.T @ differences, np.repeat(GEL_ORDERS, cells // 2)


def dye(cells, end):
    B, alphas = strip(cells)
    run = fdlib.solve_ivp(lambda t, W: KAPPA * (1 - B @ W), (0, end), np.zeros(cells), alpha=alphas, jac=-KAPPA * B)
    return 1 - B @ run.y[:, -1]


def share_of(U):
    return U[len(U) // 2 :].sum() / len(U)


def walkers_share(cells, end, count):
    rng = np.random.default_rng(4)
    alphas = strip(cells)[1]
    sites = np.arange(count) % cells
    clock = np.zeros(count)
    moving = np.arange(count)
    while moving.size:
        alpha = alphas[sites[moving]]
        v1, v2 = rng.random((2, moving.size))
        stretch = np.sin(alpha * np.pi * (1 - v2)) / np.sin(alpha * np.pi * v2) / (2 * KAPPA * cells**2)
        clock[moving] -= np.log(v1) * stretch ** (1 / alpha)
        moving = moving[clock[moving] <= end]
        sites[moving] = np.clip(sites[moving] + rng.choice([-1, 1], moving.size), 0, cells - 1)
    return np.mean(sites >= cells // 2)


def test_project_4_the_gel_with_the_lower_order_takes_all_the_dye():
    profiles = {cells: dye(cells, 100) for cells in (10, 20, 40)}
    shares = {cells: share_of(U) for cells, U in profiles.items()}
    assert order(shares[20] - right_share(100), shares[40] - right_share(100)) == pytest.approx(2, abs=0.05)
    count = 40_000
    noise = np.sqrt(shares[10] * (1 - shares[10]) / count)
    assert abs(walkers_share(10, 100, count) - shares[10]) < 3 * noise
    assert 1 - right_share(1e10) == pytest.approx(1e10**-0.4 / gamma(0.6), rel=1e-3)

    B, alphas = strip(20)
    start = np.repeat([2.0, 0.0], 10)
    shortcut = fdlib.solve_ivp(lambda t, U: -KAPPA * B @ U, (0, 100), start, alpha=alphas, jac=-KAPPA * B)
    least = minimize_scalar(right_share, bounds=(0.01, 1))
    results = [
        ("0.6207", share_of(dye(20, 10))),
        ("0.27", shortcut.y[:, -1].mean()),
        ("0.8645", shares[20]),
        ("0.8646", shares[40]),
        ("0.8647", right_share(100)),
        ("8.9", profiles[40][20] / profiles[40][19]),
        ("0.477", least.fun),
        ("0.05", least.x),
        ("0.89", brentq(lambda t: right_share(t) - 0.5, 0.1, 10)),
        ("174", brentq(lambda t: right_share(t) - 0.9, 1, 1e6)),
        ("3.7e4", brentq(lambda t: right_share(t) - 0.99, 1, 1e6)),
    ]
    recomputed(4, results, given="0.9 0.5 0.01 10 20 40 100 90 99 0.4 0.6 1e6")


# The rubric and the model report


def halving_load(alpha, terms=200):
    """The report's p, from the power series of y^(α) = −1/y in z = x^α, which neither of its solvers uses."""
    y = np.zeros(terms)
    reciprocal = np.zeros(terms)
    y[0] = 1
    reciprocal[0] = 1
    for k in range(1, terms):
        y[k] = -reciprocal[k - 1] / poch((k - 1) * alpha + 1, alpha)
        reciprocal[k] = -y[1 : k + 1] @ reciprocal[:k][::-1]
    return brentq(lambda z: np.polynomial.polynomial.polyval(z, y) - 0.5, 0, 0.39 * gamma(1 + alpha))


def test_the_model_reports_running_time_follows_from_a_power_series():
    assert halving_load(1) == pytest.approx(3 / 8)
    p = halving_load(0.9)
    element = 0.225 * 60**0.9 / (1.35 * gamma(1.9))
    lasts = (p * element * 2.7**2 / 5) ** (1 / 0.9)
    promised = 10 * (2.7**2 - 1.35**2) / 2 / 5
    cells = read(MARKERS / "model_report.ipynb").cells
    printed = numerals("".join(output.get("text", "") for cell in cells for output in cell.get("outputs", [])))
    for numeral, value in ("0.3497", p), ("4.05", lasts), ("5.47", promised), ("0.74", lasts / promised):
        assert numeral in printed
        assert rounds_to(value, numeral)

    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    quoted = {numeral for numeral in numerals(prose) if "." in numeral}
    assert {"4.05", "5.47"} <= quoted <= printed | numerals(code)


@pytest.mark.parametrize(("grading", "order"), [(2, 2), (1, 1.4)])
def test_the_model_reports_known_answer_needs_the_graded_mesh(grading, order):
    sources = [cell.source for cell in read(MARKERS / "model_report.ipynb").cells]
    code = "\n".join(source for source in sources if source.startswith(("def discharge", "def manufactured_error")))
    report = {"np": np, "gamma": gamma}
    exec(code.replace("steps + 1) ** 2", f"steps + 1) ** {grading}"), report)
    coarse, fine = (report["manufactured_error"](0.7, steps) for steps in (160, 320))
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.05)


def test_the_model_reports_marks_are_the_rubrics_and_add_up():
    criteria = re.findall(r"(?m)^## \d\. (.*): (\d+) marks$", (BRIEFS / "rubric.md").read_text("utf-8"))
    marking = read(MARKERS / "model_report.ipynb").cells[-1].source
    rows = re.findall(r"(?m)^\| ([\w ]+) \| (\d+) of (\d+) \|", marking)
    assert [(name, out_of) for name, _, out_of in rows] == criteria
    assert sum(int(out_of) for _, out_of in criteria) == 100
    assert f"**{sum(int(marks) for _, marks, _ in rows)} of 100**" in marking


@pytest.mark.parametrize("page", [*sorted(BRIEFS.glob("*.md")), MARKERS / "notes.md"], ids=lambda page: page.name)
def test_each_link_leads_to_a_file_of_the_course_folder(page):
    links = re.findall(r"\]\((?!https:)([^)]+)\)", page.read_text("utf-8"))
    assert links
    for link in links:
        target = (page.parent / link).resolve()
        assert target.is_file()
        assert target.relative_to(ROOT.resolve()).parts[0] in ("notebooks", "exercises")
