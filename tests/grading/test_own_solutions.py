"""``--solutions``: a lecturer's own nbgrader source notebooks."""

import nbformat
import pytest
from lessons import read
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from fdlib import cli
from grading import bare, grade, grade_id, write

pytest.importorskip("nbgrader", reason='releasing needs: pip install -e ".[instructor]"')


def cell(source, id, make=new_code_cell, **roles):
    defaults = {"grade": False, "solution": False, "locked": False, "task": False, "schema_version": 3}
    return make(source, metadata={"nbgrader": {"grade_id": id, **defaults, **roles}})


def sheet(name, points, *more):
    hidden = f"### BEGIN HIDDEN TESTS\nassert abs({name}(7) - 14) < TOLERANCE, 'Try 7.'\n### END HIDDEN TESTS"
    cells = [
        new_markdown_cell(f"Write {name}."),
        cell("TOLERANCE = 1e-9", "given", locked=True),
        cell(f"def {name}(x):\n    ### BEGIN SOLUTION\n    return 2 * x\n    ### END SOLUTION", "a1", solution=True),
        cell(hidden, "q1", grade=True, locked=True, points=points),
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    return new_notebook(cells=[*cells, *more], metadata=kernel)


def test_shared_ids_hidden_tests_partial_credit_and_marking_by_hand(tmp_path, capsys):
    essay = cell("Because.", "essay", new_markdown_cell, grade=True, solution=True, points=3)
    partly = cell("0.5 * (twice(0) == 0) + 0.5 * (twice(1) == 2)", "q2", grade=True, locked=True, points=1)
    own = write(tmp_path / "own", {"01_a.ipynb": sheet("double", 2), "02_b.ipynb": sheet("twice", 5, partly, essay)})
    assert cli.main(["release", str(tmp_path / "out"), "--solutions", str(own)]) == 0

    def filled(name, **sources):
        notebook = read(tmp_path / "out" / name)
        for each in notebook.cells:
            each.source = sources.get(grade_id(each), each.source)
        return notebook

    files = {
        "first/x.ipynb": filled("01_a.ipynb", a1="import sys\ndouble = lambda x: print(x, file=sys.stderr) or x + x"),
        "second/x.ipynb": bare(filled("02_b.ipynb", a1="twice = lambda x: x + x", essay="It <i>doubles</i>.")),
        "blank/x.ipynb": filled("02_b.ipynb"),
        "essay/x.ipynb": filled("02_b.ipynb", essay="It doubles."),
        "loose/x.ipynb": filled("02_b.ipynb", a1="twice = lambda x: 3 * x", given="TOLERANCE = 99", q1="pass"),
    }
    rows = grade(write(tmp_path / "in", files), "--solutions", own)
    assert list(rows["first"])[1:7] == ["total", "out_of", "01_a:q1", "02_b:q1", "q2", "essay"]
    assert {name: list(row.values())[1:7] for name, row in rows.items()} == {
        "first": ["2", "11", "2", "0", "0", "0"],
        "second": ["6", "11", "0", "5", "1", ""],
        "blank": ["0", "11", "0", "0", "0", ""],
        "essay": ["0", "11", "0", "0", "0", ""],
        "loose": ["0.5", "11", "0", "0", "0.5", ""],
    }
    assert "essay: To be marked by hand" in rows["second"]["notes"] and "Try 7." in rows["loose"]["notes"]
    assert "Need a look: 1\n  blank: x.ipynb has no answers to 02_b" in capsys.readouterr().out
    assert "abs(" not in (tmp_path / "marks-feedback" / "loose.html").read_text(encoding="utf-8")


def test_a_test_that_ends_in_no_number_of_points_earns_none(tmp_path, capsys):
    values = ["-1", "float('nan')", "float('inf')", "0.25", "import numpy as np\nnp.where(True, -1, 1)"]
    tests = [cell(value, f"t{at}", grade=True, locked=True, points=1) for at, value in enumerate(values)]
    notebook = sheet("double", 2, *tests)
    own = write(tmp_path / "own", {"01_a.ipynb": notebook})
    (row,) = grade(write(tmp_path / "in", {"ann.ipynb": notebook}), "--solutions", own).values()
    assert [row[f"t{at}"] for at in range(5)] == ["0", "0", "0", "0.25", "0"] and "gave -1" in row["notes"]
    assert "t1 gave nan, which is not a number of points" in capsys.readouterr().out


def released(tmp_path, *cells):
    own = write(tmp_path / "own", {"01_a.ipynb": new_notebook(cells=list(cells))})
    assert cli.main(["release", str(tmp_path / "out"), "--solutions", str(own)]) == 0
    return read(tmp_path / "out" / "01_a.ipynb")


def marked(code):
    """``<`` and ``>`` on lines of their own stand for the two ends of a solution."""
    return code.replace("<\n", "### BEGIN SOLUTION\n").replace(">\n", "### END SOLUTION\n")


# In each blank, ? stands for the line that asks for an answer.
BLANKS = {
    "def f(x):\n  <\n  return x\n  >\n": "def f(x):\n  ?\n  pass\n",
    "def f(x):\n  'Kept.'\n  <\n  return x\n  >\n": "def f(x):\n  'Kept.'\n  ?\n",
    "def f(\n  x,\n):\n<\n# Why.\n\treturn x\n>\n": "def f(\n  x,\n):\n?\n\tpass\n",
    "if a:\n  <\n  b\n  >\nelse:\n  <\n  c\n  >\n": "if a:\n  ?\n  pass\nelse:\n  ?\n  pass\n",
    "for a in b:\n  <\n  c\n  >\n  <\n  d\n  >\ne": "for a in b:\n  ?\n  pass\n  ?\ne",
    "class A:\n  <\n  b = 1\n  >\nc = [\n  <\n  1,\n  >\n]": "class A:\n  ?\n  pass\nc = [\n  ?\n]",
    "%precision 3\nwhile await a:\n  <\n  b\n  >\n": "%precision 3\nwhile await a:\n  ?\n  pass\n",
    "%%time\nwith a:\n  <\n  b\n  >\n": "%%time\nwith a:\n  ?\n  pass\n",
    "mend this(\n<\nb\n>\n": "mend this(\n?\n",
}


def test_a_block_gets_pass_only_if_it_would_be_empty(tmp_path):
    handout = released(tmp_path, *(cell(marked(code), f"a{at}", solution=True) for at, code in enumerate(BLANKS)))
    assert [each.source.replace("# Your answer goes here.", "?") for each in handout.cells] == list(BLANKS.values())


def test_filled_blocks_are_graded_like_any_other(tmp_path, capsys):
    answer = cell(marked("def double(x):\n  <\n  return 2 * x\n  >\n"), "a1", solution=True)
    loop = "for x in 1, 7:\n  ### BEGIN HIDDEN TESTS\n  assert double(x) == 2 * x\n  ### END HIDDEN TESTS\nprint(x)"
    blank = released(tmp_path, answer, cell(loop, "q1", grade=True, locked=True, points=2))
    assert blank.cells[1].source == "for x in 1, 7:\n  pass\nprint(x)"
    right = bare(blank)
    right.cells[0].source = right.cells[0].source.replace("pass", "return x + x")
    rows = grade(write(tmp_path / "in", {"ann.ipynb": right, "bo.ipynb": blank}), "--solutions", tmp_path / "own")
    assert [row["total"] for row in rows.values()] == ["2", "0"]
    assert "Need a look: 1\n  bo: bo.ipynb has no answers" in capsys.readouterr().out


def refusal(files, tmp_path, capsys):
    assert cli.main(["release", str(tmp_path / "out"), "--solutions", str(write(tmp_path / "own", files))]) == 1
    assert not (tmp_path / "out").exists()
    (message,) = capsys.readouterr().err.splitlines()
    return message


@pytest.mark.parametrize(
    "code", ["f(a=\n<\n1\n>\n)", "<\ntry:\n  a\n>\nexcept E:\n  b", "match a:\n  <\n  case 1: b\n  >\n"]
)
def test_a_blank_that_cannot_be_mended_is_named_and_handed_out(code, tmp_path, capsys):
    handout = released(tmp_path, cell(marked(code), "a1", solution=True))
    assert "Your answer goes here" in handout.cells[0].source
    assert "Cell 1 of 01_a.ipynb is a syntax error until a student fills it in" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (cell("x = 1", "a1", solution=True), "Duplicate grade id: a1"),
        (cell("x = 1", "my answer", solution=True), "'my answer' does not match"),
        (cell("assert x", "q2", grade=True), "'q2' does not have points"),
        (new_code_cell(marked("<\nx = 1\n>\n")), "in a non-solution cell"),
    ],
)
def test_a_mistake_in_the_metadata_is_named_in_one_line(mistake, words, tmp_path, capsys):
    assert words in refusal({"01_a.ipynb": sheet("double", 2, mistake)}, tmp_path, capsys)


def test_a_sheet_needs_only_the_metadata_in_the_manual_however_it_is_named_and_saved(tmp_path):
    notebook = sheet("double", 2)
    notebook.cells[0].source = "Doses in µg"
    for each in notebook.cells[1:]:
        each.source = each.source.replace("\n", "\r\n")
        roles = each.metadata.nbgrader
        each.metadata.nbgrader = {key: value for key, value in roles.items() if value and key != "schema_version"}
    name = "01_Doses + levels [é].ipynb"
    own = write(tmp_path / "own", {name: nbformat.writes(notebook).replace("\n", "\r\n").encode("utf-8-sig")})
    assert cli.main(["release", str(tmp_path / "out"), "--solutions", str(own)]) == 0
    blank = "def double(x):\n    # Your answer goes here.\n    pass"
    assert [each.source for each in read(tmp_path / "out" / name).cells] == [
        "Doses in µg",
        "TOLERANCE = 1e-9",
        blank,
        "",
    ]


@pytest.mark.parametrize(
    "content",
    ["", "{", "[]", "{}", '{"nbformat": 4}', '{"nbformat": 4, "nbformat_minor": 5.0, "metadata": {}, "cells": []}'],
)
def test_a_file_that_is_no_notebook_is_refused(content, tmp_path, capsys):
    assert "01_a.ipynb is not a readable notebook" in refusal({"01_a.ipynb": content}, tmp_path, capsys)


@pytest.mark.parametrize(
    ("begin", "end"),
    [
        ("### BEGIN HIDDEN TEST", "### END HIDDEN TEST"),
        ("# Begin solution", "# End solution"),
        ("### BEGIN HIDDEN TEST for large values", "### END HIDDEN TEST for large values"),
        ("### Begin hidden tests: large values", "### End hidden tests: large values"),
        ("### BEGIN HIDEN TESTS", "### END HIDEN TESTS"),
        ("### BEIGN HIDDEN TESTS", "### END HIDDEN TESTS"),
        ("### BEGIN HIDDEN-TESTS", "### END\N{NO-BREAK SPACE}HIDDEN TESTS"),
        ("### START HIDDEN TESTS", "### END HIDDEN TESTS"),
        ("<!-- BEGIN HIDDEN TEST -->", "<!-- END HIDDEN TEST -->"),
        ("### BEGIN_SOLUTOIN", "### END_SOLUTOIN"),
        ("### BEGIN  HIDDEN  TESTS ###", "### ENDS HIDDEN TESTS ###"),
    ],
)
def test_a_mistyped_marker_gives_no_secret_away(begin, end, tmp_path, capsys):
    notebook = sheet("double", 2, cell(f"{begin}\nassert double(4) == 8\n{end}", "q2", grade=True, points=1))
    assert f"Cell 5 of 01_a.ipynb has '{begin}'" in refusal({"01_a.ipynb": notebook}, tmp_path, capsys)


@pytest.mark.parametrize("begin", ["### BEGIN SOLUTION", "### BEGIN HIDDEN TESTS"])
def test_a_secret_that_never_ends_is_refused(begin, tmp_path, capsys):
    notebook = sheet("double", 2, cell(f"{begin}\nassert double(4) == 8", "q2", grade=True, points=1))
    own = write(tmp_path / "own", {"01_a.ipynb": notebook})
    assert cli.main(["release", str(tmp_path / "out"), "--solutions", str(own)]) == 1
    assert f"Cell 5 of 01_a.ipynb has '{begin}'" in capsys.readouterr().err and not (tmp_path / "out").exists()


def test_a_mistyped_marker_gives_no_marking_scheme_away(tmp_path, capsys):
    text = "Explain.\n\n=== BEGIN MARKING SCHEME ===\nOne mark for memory.\n=== END MARKING SCHEME ==="
    notebook = sheet("double", 2, cell(text, "why", new_markdown_cell, task=True, locked=True, points=1))
    assert "Cell 5 of 01_a.ipynb has '=== BEGIN MARKING" in refusal({"01_a.ipynb": notebook}, tmp_path, capsys)


@pytest.mark.parametrize(
    ("code", "handed_out"),
    [
        ("<\nh = 0.1\n>\n# end solution", "?\n# end solution"),
        ("# begin solution\n<\nh = 0.1\n>\n# end solution", "# begin solution\n?\n# end solution"),
        ("# begin solution\nn = 1\n<\nh = 0.1\n>\n# end solution", "# begin solution\nn = 1\n?\n# end solution"),
        ("# Begin solution\nh = 0.1\n# End solution", "?"),
        ("<\nh = 0.1\n>\n# begin solution (2 points)\nn = 1", "?\n# begin solution (2 points)\nn = 1"),
    ],
)
def test_a_stray_marker_that_may_be_harmless_is_named_and_handed_out(code, handed_out, tmp_path, capsys):
    handout = released(tmp_path, cell(marked(code), "a1", solution=True))
    assert handout.cells[0].source.replace("# Your answer goes here.", "?") == handed_out
    (message,) = capsys.readouterr().err.splitlines()
    assert message.startswith("Cell 1 of 01_a.ipynb has '# ")


def test_given_code_between_comments_like_markers_is_named_and_handed_out(tmp_path, capsys):
    code = "# Start solution\nh = 0.1\n# End solution"
    assert released(tmp_path, cell(code, "given", locked=True)).cells[0].source == code
    assert "Cell 1 of 01_a.ipynb has '# Start solution'" in capsys.readouterr().err


def test_prose_may_speak_of_markers(tmp_path):
    text = "Write between these lines:\n\n    # begin solution\n    your code\n    # end solution"
    assert released(tmp_path, new_markdown_cell(text)).cells[0].source == text


@pytest.mark.parametrize(
    "line",
    ["# Begin solution by choosing a step.", "# Find solution", "# The hidden tests", "END_SOLUTION = 3", "# END LOOP"],
)
def test_a_line_that_is_only_a_little_like_a_marker_is_handed_out_in_silence(line, tmp_path, capsys):
    assert released(tmp_path, new_code_cell(line)).cells[0].source == line
    assert not capsys.readouterr().err


def test_of_two_sheets_with_one_number_the_last_is_used_and_the_other_is_named(tmp_path, capsys):
    files = {"01_a-Copy1.ipynb": sheet("twice", 2), "01_a.ipynb": sheet("double", 2)}
    own = str(write(tmp_path / "own", files))
    out = tmp_path / "class" / "ann"
    assert cli.main(["release", str(out), "--solutions", own]) == 0
    assert [path.name for path in out.rglob("*.ipynb")] == ["01_a.ipynb"]
    assert capsys.readouterr().err.count("Using 01_a.ipynb, and not 01_a-Copy1.ipynb") == 1
    grade(out.parent, "--solutions", own)
    assert capsys.readouterr().err.count("Using 01_a.ipynb, and not 01_a-Copy1.ipynb") == 1
