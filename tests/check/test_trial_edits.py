"""The edited copies of an answer, by which a mistake is located, have no effects and always end."""

import os
import random
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest

from check.test_check_engine import DECAY, LOOP, typed
from fdlib.check.calling import call, silence
from fdlib.check.guarding import definition_of, guarded_code
from fdlib.check.locating import small_edit
from fdlib.check.sealing import Seal
from fdlib.check.slips import Trial
from fdlib.check.vetting import Abandon

HELPERS = """
def remember(value):
    seen.append(value)
    table["last"] = value
    array[0] += 1
def save(value):
    np.save("helper", value)
def count():
    global calls
    calls += 1
"""
# Each statement, and whether the mistake beside it can still be located.
EFFECTS = {
    "np.savetxt(f'run{n}.txt', y)": False,
    "savetxt('run.txt', y)": False,
    "from numpy import save as keep; list(map(keep, ['run'], [y]))": False,
    "np.array(y).tofile('run')": False,
    "np.array(y).dump('run')": False,
    "open('run', 'w').close()": False,
    "import pathlib; pathlib.Path('run').touch()": False,
    "save(y)": False,
    "n == 1 and steps == 8 and run([sys.executable, '-S', '-c', 'open(\"run\", \"w\")'])": False,
    "n == 1 and steps == 8 and figure()": False,
    "np.random.random()": False,
    "rng.random()": False,
    "random()": False,
    "np.set_printoptions(precision=n)": False,
    "os.environ['FDLIB_TRIAL'] = str(n)": False,
    "write(1, b'.')": False,
    "count()": False,
    "answer.calls = n": False,
    "note(n)": False,
    "print(n, file=log)": False,
    "print(n)": True,
    "seen.append(n); table[n] = seen; array[0] += 1": True,
    "np.add(array, 1, out=array)": True,
    "remember(n)": True,
    "memo.append(n)": True,
    "n > 99 and np.savetxt('run.txt', y)": True,
}


@pytest.mark.parametrize(("statement", "is_located"), EFFECTS.items())
def test_trial_edits_have_no_effect(statement, is_located, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FDLIB_TRIAL", "")
    source = LOOP.replace("** alpha", "* alpha").replace("rate):", "rate, memo=[]):")
    notes, rng = [], np.random.default_rng(1)
    tools = {"savetxt": np.savetxt, "run": subprocess.run, "figure": plt.figure, "random": random.random}
    tools |= {"os": os, "sys": sys, "write": os.write, "note": notes.append, "rng": rng, "log": sys.stderr}
    variables = {"seen": [], "table": {}, "array": np.zeros(2), "calls": 0}
    answer = typed(HELPERS + source.replace("n += 1", f"n += 1; {statement}"), **tools, **variables)
    goals = [(case, DECAY.expected(case)) for case in DECAY.cases]

    def state():
        notebook = [answer.__globals__[name] for name in variables], answer.__defaults__, vars(answer), notes
        generators = rng.bit_generator.state, random.getstate(), np.random.get_state()[1:3]  # noqa: NPY002
        process = os.listdir(), os.environ["FDLIB_TRIAL"], plt.get_fignums(), np.get_printoptions()
        return repr([notebook, generators, process])

    with np.printoptions():
        trials = [Trial(case, call(answer, case), right, False) for case, right in goals[:1]]
        for path in tmp_path.iterdir():
            path.unlink()
        capfd.readouterr()
        np.set_printoptions(precision=3)
        before = state()
        place = small_edit(answer, trials, goals, DECAY.tolerance)
        assert state() == before and capfd.readouterr() == ("", "")
    plt.close("all")
    assert ("`*` before `alpha`" in place) == is_located


@pytest.mark.parametrize(
    "body",
    [
        "while True: pass",
        "return (k for k in range(n) for j in range(10**4) for i in range(10**4) if k < 0)",
        "return answer(n + 1)",
        "return n**n**n",
        "while True: n *= n",
        "return sum(range(n**12))",
        "return [0] * n**9",
        "y = [1]; y.extend(map(abs, y))",
        "y = [1]\n    while True: y = [*y, *y]",
        "y = [1]\n    for k in range(60): y = [y, y]\n    return np.array(y)",
        "return np.ones(n**10)",
        "return np.ones((n**3, n**3, n**3))",
        "return np.arange(0, 1, 1 / n**10)",
        "return np.eye(n**5)",
        "import math; return math.factorial(n**9)",
        "import fdlib; return fdlib.solve_ode(0, 0.5, 1e9)",
        "return np.linalg.lstsq(np.eye(3) / 0, np.ones(3))",
    ],
)
def test_a_run_that_might_not_end_is_abandoned(body):
    answer = typed(f"def answer(n):\n    {body}")
    tracer = sys.gettrace()
    with silence(), pytest.raises(Abandon):
        Seal(answer).run(guarded_code(definition_of(answer)[0]), 10_000, 10)
    assert sys.gettrace() is tracer


def test_a_run_is_abandoned_in_silence_even_as_it_drops_a_generator(monkeypatch):
    answer = typed("def answer(n):\n    while True:\n        any(k > 1 for k in range(n))")
    printed = []
    monkeypatch.setattr(sys, "unraisablehook", printed.append)
    for lines in range(1, 60):
        with pytest.raises(Abandon):
            Seal(answer).run(guarded_code(definition_of(answer)[0]), lines, 10)
    assert not printed
