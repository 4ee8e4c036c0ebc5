"""Unpack one hand-in, and tell its exercise notebooks from everything else."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from fdlib.classroom import course_root
from fdlib.classroom.cells import Cell, read_cells, released_notebooks, typed_digest
from fdlib.classroom.files import plain_text
from fdlib.classroom.folder import course_files
from fdlib.classroom.grading.archives import Unpacker
from fdlib.classroom.grading.keys import Key, Question, keys_for
from fdlib.classroom.grading.results import Leftover, Result, listed
from fdlib.classroom.grading.scoring import Mark
from fdlib.classroom.links import unlink_solutions

PROBLEMS_NOTED = 10
OTHER_ARCHIVE = re.compile(r"(?i)\.(7z|rar|tar|t?gz)$")


@dataclass(eq=False)
class Version:
    """One of a student's notebooks."""

    files: Path  # everything that came with it
    path: Path
    attempt: str
    cells: list[Cell]
    keys: list[Key]
    is_stock: bool  # the blank that was handed out
    marks: dict[Question, Mark] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    given_fault: str = ""

    @property
    def name(self) -> str:
        return self.path.relative_to(self.files).as_posix()

    @property
    def code(self) -> str:
        return "\n".join(cell.source for cell in self.cells if cell.kind == "code")

    @property
    def is_worked_copy(self) -> bool:
        return any("worked" in cell.tags or "This copy holds the worked" in cell.source for cell in self.cells)

    @property
    def quotes_solutions(self) -> bool:
        return self.is_worked_copy or "### BEGIN SOLUTION" in self.code

    def points(self, key: Key) -> float:
        return sum(self.marks[question].score or 0 for question in key.questions)

    def attempted(self, key: Key) -> int:
        return sum(self.marks[question].attempted for question in key.questions)

    def work(self, key: Key) -> tuple[float, int, int]:
        return self.points(key), self.attempted(key), sum(len(cell.source) for cell in self.cells)


class Sorter:
    def __init__(self, keys: list[Key], wanted: list[Key]) -> None:
        self._keys = keys
        self._wanted = wanted
        self._stock = dict(released_notebooks())
        self._lessons: dict[str, str] = {}  # by their titles
        self._guides: set[str] = set()  # known by name, as those of an earlier release have other words
        self._sheets: set[bytes] = set()  # known by content, as they share their names with the exercises
        for path in course_files(course_root()):
            if cells := read_cells(path.read_bytes()):
                self._stock[typed_digest(cells)] = path.relative_to(course_root()).as_posix()
                if path.parent.name == "notebooks":
                    self._lessons[_title(cells)] = path.stem
            elif path.parent.name == "notebooks":
                self._guides.add(path.name)
            else:
                self._sheets.add(_wording(path))

    def find_versions(self, result: Result, folder: Path) -> list[Version]:
        """The notebooks to be graded. Every other file becomes one of the result's leftovers."""
        versions: list[Version] = []
        others: list[tuple[Path, list[Cell]]] = []
        unpacker = Unpacker()
        for number, (attempt, entries) in enumerate(sorted(result.hand_in.attempts.items(), reverse=True)):
            files = folder / str(number)
            unpacker.unpack(entries, files)
            for path in sorted(path for path in files.rglob("*") if path.is_file()):
                cells = _read(path)
                if cells is None and path.name.lower().endswith((".ipynb", ".ipynb.json")):
                    result.note(f"{path.name} is not a readable notebook", look=True)
                elif cells and set(keys := self._keys_for(cells, path)) & set(self._wanted):
                    versions.append(Version(files, path, attempt, cells, keys, self._folder_of(cells) == "exercises"))
                elif path.suffix.lower() != ".zip" and path.name not in result.hand_in.borrowed:
                    others.append((path, cells or []))
        for problem in unpacker.problems[:PROBLEMS_NOTED]:
            result.note(problem, look=True)
        if unopened := [path.name for path, _ in others if OTHER_ARCHIVE.search(path.name)]:
            result.note(f"{listed(unopened)} was not opened, as only zip files are", look=True)
        code = "\n".join(version.code for version in versions)
        result.leftovers = [self._leftover(path, cells, code) for path, cells in others if path.name not in unopened]
        return versions

    def _keys_for(self, cells: list[Cell], path: Path) -> list[Key]:
        return [] if self._folder_of(cells) == "notebooks" else keys_for(cells, path.name, self._keys)

    def _folder_of(self, cells: list[Cell]) -> str:
        """The course's folder that this notebook is from, if it has nothing typed in it."""
        return self._stock.get(typed_digest(cells), "").rpartition("/")[0]

    def _leftover(self, path: Path, cells: list[Cell], code: str) -> Leftover:
        is_module = path.suffix == ".py" and re.search(rf"(?m)^\s*(from|import) .*\b{re.escape(path.stem)}\b", code)
        is_sheet = path.suffix in (".md", ".png") and _wording(path) in self._sheets
        return Leftover(
            path.name,
            is_stock=bool(self._folder_of(cells)) or path.name in self._guides or is_sheet,
            is_imported=bool(is_module or (path.suffix and path.name in code)),
            lesson=self._lessons.get(_title(cells), ""),
        )


def _read(path: Path) -> list[Cell] | None:
    may_be_notebook = ".ipynb" in path.name.lower() or path.suffix.lower() in ("", ".json", ".txt")
    return read_cells(path.read_bytes()) if may_be_notebook else None


def _wording(path: Path) -> bytes:
    """The same for a page however it was saved, and with or without its links to the solutions."""
    return unlink_solutions(plain_text(path.read_bytes()).encode())


def _title(cells: list[Cell]) -> str:
    headings = (cell.source for cell in cells if cell.kind == "markdown" and cell.source.startswith("# "))
    return next(headings, "").partition("\n")[0]
