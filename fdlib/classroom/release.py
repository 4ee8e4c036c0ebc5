"""Make student versions of the exercises with nbgrader."""

import logging
import os
import re
import sys
import sysconfig
import tempfile
import warnings
from pathlib import Path
from typing import Any

import nbformat
from traitlets.config import Config

from fdlib.classroom import CourseError, install_cell
from fdlib.classroom.blanks import breaks_when_blank, fill_empty_blocks
from fdlib.classroom.files import plain_text
from fdlib.classroom.links import unlink
from fdlib.classroom.markers import SOLUTION, failed_secret, stray_marker

DEFAULT_METADATA = {"schema_version": 3, "grade": False, "solution": False, "locked": False}
HOW_TO_HIDE = "Pair BEGIN SOLUTION with END SOLUTION, and likewise HIDDEN TESTS and MARK SCHEME, in capitals."


def find_solutions(folder: Path) -> dict[int, Path]:
    return {int(path.name[:2]): path for path in _sources(folder)}


def choose_solutions(folder: Path, lessons: list[int] | None) -> list[Path]:
    found = find_solutions(folder)
    if not found:
        raise CourseError(f"{folder} holds no solution notebooks. Their names look like 03_ode_schemes.ipynb.")
    if missing := set(lessons or []) - found.keys():
        raise CourseError(f"Lesson {min(missing)} has no exercises. Choose from {', '.join(map(str, found))}.")
    chosen = [path for lesson, path in found.items() if not lessons or lesson in lessons]
    _report_twins(chosen)
    return chosen


def _report_twins(chosen: list[Path]) -> None:
    """Say which notebooks were passed over for a later name with the same number."""
    for path in chosen:
        for other in _sources(path.parent):
            if other != path and other.name[:2] == path.name[:2]:
                print(f"Using {path.name}, and not {other.name}, which has the same number.", file=sys.stderr)


def _sources(folder: Path) -> list[Path]:
    return [path for path in sorted(folder.glob("[0-9][0-9]_*.ipynb")) if "." not in path.stem]


def student_versions(solutions: list[Path]) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as workshop:
        released = {path.name: _assign(Path(workshop), path).read_bytes() for path in solutions}
    # A student's notebook lies one folder above its solution.
    return {name: text.replace(b"\r\n", b"\n").replace(b"](../../", b"](../") for name, text in released.items()}


def release(solutions: list[Path], folder: Path, install_from: str | None = None) -> None:
    def is_left_behind(link: str) -> bool:
        """A data file beside the notebook may still be copied there, so its link stays."""
        is_of_the_course = link.startswith("../") and link.endswith((".ipynb", ".md"))
        is_another_sheet = re.fullmatch(r"\d\d_[^/]*\.ipynb", link) and link not in [path.name for path in solutions]
        return bool(is_of_the_course or is_another_sheet) and not (folder / link).resolve().exists()

    versions = {name: unlink(content, is_left_behind) for name, content in student_versions(solutions).items()}
    if install_from:
        versions = {name: install_cell.add_to(content, install_from) for name, content in versions.items()}
    for name, content in versions.items():
        if (folder / name).exists() and (folder / name).read_bytes() != content:
            raise CourseError(f"{folder / name} exists and may hold answers. Release into an empty folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in versions.items():
        (folder / name).write_bytes(content)


def _assign(workshop: Path, solution: Path) -> Path:
    """Enter one notebook as an assignment of the nbgrader course in ``workshop``, and return its student version."""
    assignment = solution.name[:2]  # nbgrader refuses some characters in a name, and takes others for a pattern
    source = workshop / "source" / assignment
    source.mkdir(parents=True)
    nbformat.write(_prepared(solution), source / "sheet.ipynb")
    config = Config()
    config.ClearSolutions.code_stub = {"python": "# Your answer goes here."}
    config.TagRemovePreprocessor.enabled = True
    config.TagRemovePreprocessor.remove_cell_tags = {"worked"}
    _generate_assignment(workshop, assignment, config, solution.name)
    return workshop / "release" / assignment / "sheet.ipynb"


def _prepared(solution: Path) -> nbformat.NotebookNode:
    """The notebook, as nbgrader needs it, and such that its cells are still Python when the secrets are out."""
    try:
        notebook = nbformat.reads(plain_text(solution.read_bytes()), as_version=4)
    except (ValueError, AttributeError, AssertionError, nbformat.ValidationError) as error:
        raise CourseError(f"{solution} is not a readable notebook.") from error
    for number, cell in enumerate(notebook.cells, start=1):
        cell.source = cell.source.replace("\r\n", "\n")
        if "nbgrader" in cell.metadata:
            cell.metadata.nbgrader = DEFAULT_METADATA | cell.metadata.nbgrader
        if "worked" in cell.metadata.get("tags", []):
            continue
        if cell.cell_type == "code":
            cell.source = fill_empty_blocks(cell.source)
        _review(cell, f"Cell {number} of {solution.name}")
    return notebook


def _review(cell: nbformat.NotebookNode, place: str) -> None:
    """Refuse a cell that would give a secret away. What is only odd may be meant, so it is named and handed out."""
    roles = cell.metadata.get("nbgrader", {})
    is_part_of_a_question = any(roles.get(role) for role in ("solution", "grade", "task"))
    is_given = not is_part_of_a_question and (cell.cell_type != "code" or roles.get("locked"))
    is_replaced_whole = roles.get("solution") and not SOLUTION.search(cell.source)
    if not (is_given or is_replaced_whole) and (opening := failed_secret(cell.source)):
        raise CourseError(f"{place} has {opening!r}, which hides nothing. {HOW_TO_HIDE}")
    if stray := stray_marker(cell.source):
        doubt = f"has {stray!r}, which is a mistyped marker or lacks its partner"
    elif cell.cell_type == "code" and breaks_when_blank(cell.source):
        doubt = "is a syntax error until a student fills it in"
    else:
        return
    print(f"{place} {doubt}. Read the student version before you hand it out.", file=sys.stderr)


def _generate_assignment(workshop: Path, assignment: str, config: Config, name: str) -> None:
    try:
        from nbconvert.preprocessors import TagRemovePreprocessor
        from nbgrader import converters
        from nbgrader.coursedir import CourseDirectory
    except ImportError as error:
        raise CourseError('This command needs nbgrader. In the clone, run: pip install -e ".[instructor]"') from error

    # nbgrader starts alembic by name, which is not on the path unless the environment was activated.
    if (scripts := sysconfig.get_path("scripts")) not in os.get_exec_path():
        os.environ["PATH"] = os.pathsep.join([scripts, *os.get_exec_path()])
    course = CourseDirectory(root=str(workshop), assignment_id=assignment, course_id="fdlib")
    causes: list[BaseException] = []

    def keep_cause(_: logging.LogRecord) -> bool:
        """nbgrader logs a mistake in the notebook as a traceback, and then raises an error that does not name it."""
        if cause := sys.exception():
            causes.append(cause)
        return False

    log = logging.Logger("nbgrader", logging.ERROR)
    log.addFilter(keep_cause)
    converter: Any = converters.GenerateAssignment(coursedir=course, config=config, log=log)
    converter.preprocessors = [TagRemovePreprocessor, *converter.preprocessors]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # nbgrader's database warnings are nothing an instructor can act on
            converter.start()
    except converters.NbGraderException as error:
        reason = str(causes[0] if causes else error).partition("\n")[0]
        raise CourseError(f"nbgrader could not process {name}: {reason}") from error
