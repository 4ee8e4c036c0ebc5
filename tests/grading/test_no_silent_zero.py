"""Whatever was handed in but not used is named, and a zero that may be a slip needs a look."""

import contextlib
import io
import re

import pytest
from lessons import ROOT, read
from releases import COMMITS
from releases.conftest import checkout  # noqa: F401

from fdlib import cli
from fdlib.classroom.grading import keys
from grading import EXERCISES, NAME, answer, grade, grade_id, solved, with_cells, write

OTHER = "03_ode_schemes.ipynb"
BLANK = solved(OTHER, only=0)
LESSON = read(ROOT / "notebooks" / OTHER)
DONE = solved(only=1)
BOTH = solved(only=1)
BOTH.cells += solved(OTHER, only=1).cells

# Each student's files, and why they need a look.
STUDENTS = {
    "script": ({NAME: DONE, "03.py": "x = 1"}, "did not grade 03.py, which may be meant for 03_ode_schemes"),
    "printed": ({NAME: DONE, "all.zip": {"a.html": "", "b.pdf": ""}}, "did not grade a.html, b.pdf"),
    "wrong sheet": ({NAME: DONE, "x.ipynb": solved("04_starting_values.ipynb", only=0)}, "did not grade x.ipynb"),
    "lesson": ({NAME: DONE, OTHER: LESSON}, f"{OTHER} is the lesson, not its exercises"),
    "lesson, edited": ({"a.ipynb": with_cells(LESSON, "# mine")}, "a.ipynb is the lesson, not its exercises"),
    "blank": ({NAME: DONE, OTHER: BLANK}, f"{OTHER} has no answers"),
    "blank, edited": ({"a.ipynb": with_cells(BLANK, "# my name")}, "a.ipynb has no answers"),
    "report": ({"a.ipynb": BOTH, "report.pdf": "", "notebooks/03.ipynb": LESSON}, ""),
    "half": ({NAME: solved(only=0, answer_2_4="from mine import c3"), "mine.py": answer("2.4")}, ""),
}


def graded(download, *options):
    """The rows of the marks file, and the reasons in the summary, both by student."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        rows = grade(download, *options)
    looks = printed.getvalue().partition("Need a look")[2].partition("\n\n")[0].splitlines()[1:]
    return rows, dict(line.strip().split(": ", 1) for line in looks)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    files = {f"{student}/{name}": content for student, (own, _) in STUDENTS.items() for name, content in own.items()}
    return graded(write(tmp_path_factory.mktemp("class") / "in", files), "--lessons", 2, 3)


@pytest.mark.parametrize("student", STUDENTS)
def test_who_needs_a_look_and_why(results, student):
    rows, looks = results
    reason = STUDENTS[student][1]
    assert (student in looks) == bool(reason) and reason in looks.get(student, "") and reason in rows[student]["notes"]


def test_an_extra_file_is_named_but_a_module_that_was_used_is_not(results):
    rows, _ = results
    assert rows["report"]["notes"].startswith("did not grade report.pdf;") and "mine.py" not in rows["half"]["notes"]


def test_a_classmates_script_is_not_named(tmp_path):
    rows, looks = graded(write(tmp_path / "in", {"ann.ipynb": DONE, "bo.py": ""}))
    assert "bo.py" not in rows["ann"]["notes"] and looks == {"bo": "no exercise notebook was found among bo.py"}


def test_a_last_attempt_that_is_worse_than_an_earlier_one(tmp_path):
    attempts = {"ann": [solved(only=2), solved(only=0)], "bo": [solved(only=0), DONE]}
    files = {
        f"Sheet_{user}_attempt_2027-03-0{day}-09-00-00_a.ipynb": notebook
        for user, notebooks in attempts.items()
        for day, notebook in enumerate(notebooks, start=1)
    }
    rows, looks = graded(write(tmp_path / "in", files))
    assert rows["ann"]["total"] == "0" and looks.keys() == {"ann"}
    assert "earns 0 in the latest attempt, but 2 in that made at 2027-03-01" in looks["ann"]


@pytest.mark.parametrize("version", COMMITS)
def test_what_came_with_a_released_course_is_not_named(checkout, version, tmp_path):  # noqa: F811
    root = checkout(version)
    stock = [path for folder in ("notebooks", "exercises") for path in (root / folder).rglob("*.*")]
    files = {f"ann/{path.relative_to(root).as_posix()}": path.read_bytes() for path in stock}
    files["ann/exercises/mine.ipynb"] = solved(root=root)
    rows, looks = graded(write(tmp_path / "in", files), "--lessons", 2)
    assert rows["ann"]["total"] == rows["ann"]["out_of"] == "5"
    assert not looks and "did not grade" not in rows["ann"]["notes"]


@pytest.mark.parametrize("options", [[], ["--no-solutions"]])
def test_a_problem_sheet_is_named_only_if_the_student_wrote_in_it(options, tmp_path):
    folder = tmp_path / "in" / "ann"
    cli.main(["init", str(folder), *options])
    write(folder / "exercises", {NAME: DONE})
    resaved = folder / "exercises" / "on_paper" / "02_grunwald_error.md"
    resaved.write_text(resaved.read_text("utf-8"), "utf-8-sig", newline="\r\n")
    (folder / "exercises" / "on_paper" / "03_ode_schemes.md").write_text("My answers")
    rows, _ = graded(tmp_path / "in", "--lessons", 2)
    assert re.search("did not grade ([^;]*)", rows["ann"]["notes"])[1] == "03_ode_schemes.md"


@pytest.fixture
def from_an_earlier_release(monkeypatch):
    """Solved, but without the lesson's last exercise, and with another use for the name of its answer."""
    monkeypatch.setattr(keys, "RELEASED_EXERCISES", len(EXERCISES) - 1)
    notebook = solved()
    last = [cell for cell in notebook.cells if grade_id(cell).endswith(EXERCISES[-1].replace(".", "-"))]
    name = re.search(r", (\w+)\)", last[-1].source)[1]
    notebook.cells = [cell for cell in notebook.cells if cell not in last]
    return with_cells(notebook, f"{name} = 7")


def test_an_exercise_that_the_whole_class_lacks_does_not_count(from_an_earlier_release, tmp_path, capsys):
    (row,) = grade(write(tmp_path / "in", {"ann.ipynb": from_an_earlier_release})).values()
    assert row["total"] == row["out_of"] == str(len(EXERCISES) - 1)
    assert f"from a release without them: {EXERCISES[-1]}." in capsys.readouterr().out


def test_an_exercise_that_one_student_lacks_needs_a_look(from_an_earlier_release, tmp_path):
    rows, looks = graded(write(tmp_path / "in", {"ann.ipynb": from_an_earlier_release, "bo.ipynb": DONE}))
    assert (rows["ann"][EXERCISES[-1]], rows["ann"]["out_of"]) == ("0", str(len(EXERCISES)))
    assert looks == {"ann": f"ann.ipynb lacks {EXERCISES[-1]}, as it is from an earlier release"}
