"""Read the solution notebooks: what earns points, and which lessons a student's notebook holds."""

import ast
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from fdlib.classroom import CourseError
from fdlib.classroom.cells import Cell, read_cells
from fdlib.classroom.markers import SOLUTION, region

HIDDEN = re.compile(region("HIDDEN TESTS") + r"\n?")
PLACEHOLDER = re.compile(r"(?i)(# *)?your (answer|code) (goes )?here\.?|raise NotImplementedError\(\)")
FILLER = re.compile(r"(?m)^[ \t]+pass$\n?")  # what a release puts in a block that it has emptied
CHECKED = re.compile(r"""\bcheck\(\s*(?:exercise\s*=\s*)?["']?0*(\d+\.\d+)""")
RELEASED_EXERCISES = 5  # in each lesson of releases 1.0.0 and 1.1.0, whose notebooks students still have

Trait = tuple[str, str]


@dataclass(frozen=True)
class Question:
    """It is marked by the course's ``check`` of an ``exercise``, or ``by_hand``, or else by running its cell."""

    lesson: str
    grade_id: str
    points: float
    position: int  # of its cell in the solution notebook
    exercise: str | None
    by_hand: bool

    @property
    def label(self) -> str:
        return self.grade_id.removeprefix("check-").replace("-", ".")

    @property
    def is_new(self) -> bool:
        return self.exercise is not None and int(self.exercise.partition(".")[2]) > RELEASED_EXERCISES

    @property
    def key(self) -> str:
        return f"{self.lesson}:{self.grade_id}"


class Key:
    """One solution notebook, in nbgrader's source format."""

    def __init__(self, path: Path) -> None:
        cells = read_cells(path.read_bytes())
        if cells is None:
            raise CourseError(f"{path} is not a readable notebook.")
        self.path = path
        self.lesson = path.stem
        self.cells = [cell for cell in cells if "worked" not in cell.tags]
        graded = [
            position for position, cell in enumerate(self.cells) if has_role(cell, "grade") or has_role(cell, "task")
        ]
        self.questions = [self._question(position) for position in graded]
        if len({question.grade_id for question in self.questions}) < len(self.questions):
            raise CourseError(f"Two cells of {path.name} have the same grade id.")
        self.traits = traits(self.cells)
        tested = {word for position in graded for word in re.findall(r"\w+", self.cells[position].source)}
        self.answer_functions = {("function", name) for name in tested} & self.traits

    def _question(self, position: int) -> Question:
        cell = self.cells[position]
        points = cell.nbgrader.get("points")
        if not isinstance(points, int | float) or not cell.grade_id:
            raise CourseError(f"A graded cell of {self.path.name} lacks its grade id or its points.")
        if re.search(r"(?m)^\s*###\s*(HASHED )?AUTOTEST", cell.source):
            raise CourseError(f"{cell.grade_id} in {self.path.name} uses AUTOTEST. Write its tests out.")
        by_hand = has_role(cell, "solution") or has_role(cell, "task") or cell.kind != "code"
        return Question(self.lesson, cell.grade_id, points, position, None if by_hand else _checked(cell), by_hand)

    def copies(self, position: int, cells: list[Cell]) -> list[int]:
        """Where a student's notebook has this cell: by its grade id, or else its cell id or its text."""
        ours = self.cells[position]
        by_id = [at for at, cell in enumerate(cells) if ours.grade_id and cell.grade_id == ours.grade_id]
        text = visible(ours)
        is_unique = text and sum(visible(cell) == text for cell in self.cells) == 1
        by_text = [at for at, cell in enumerate(cells) if is_unique and visible(cell) == text]
        # An editor that numbers the cells afresh makes ids such as "3" or "cell-3", which say nothing.
        same_id = [at for at, cell in enumerate(cells) if cell.id == ours.id and _is_telling(ours.id)]
        return by_id or by_text or same_id

    def answer_to(self, question: Question, cells: list[Cell]) -> str:
        """What the student wrote for a question, as far as their cells can be told apart."""
        position = self._answer_cell(question)
        if position is None:
            return ""
        found = self.copies(position, cells)
        if not found and position < question.position:
            found = [at - 1 for at in self.copies(position + 1, cells) if at]
        return "\n\n".join(dict.fromkeys(cells[at].source for at in found))

    def is_as_released(self, question: Question, answer: str) -> bool:
        """Whether an answer is just what the student was given: our cell, with a placeholder for its solution."""
        position = self._answer_cell(question)
        if position is None or not answer:
            return False
        frame, solutions = SOLUTION.subn("", FILLER.sub("", self.cells[position].source))
        return PLACEHOLDER.sub("", FILLER.sub("", answer)).split() == (frame.split() if solutions else [])

    def _answer_cell(self, question: Question) -> int | None:
        if has_role(self.cells[question.position], "task"):
            return None
        return next((at for at in range(question.position, -1, -1) if has_role(self.cells[at], "solution")), None)


def checked_in(source: str) -> list[str]:
    """The exercises that a cell checks by name."""
    return CHECKED.findall(re.sub(r"(?m)^[ \t]*#.*", "", source))


def traits(cells: list[Cell]) -> set[Trait]:
    """What a notebook is known by, since files get renamed, and editors drop metadata."""
    found: set[Trait] = set()
    for cell in cells:
        if cell.kind == "code":
            found |= {("check", exercise) for exercise in checked_in(cell.source)}
            found |= {("function", name) for name in re.findall(r"(?m)^def (\w+)", cell.source)}
        if has_role(cell, "grade") or has_role(cell, "solution"):
            found.add(("grade id", cell.grade_id))
        found.add(("text", visible(cell)))
    return found


def keys_for(cells: list[Cell], name: str, keys: list[Key]) -> list[Key]:
    """The lessons that a notebook holds. What two solution notebooks share cannot tell them apart."""
    own = traits(cells)
    owners = Counter(trait for key in keys for trait in key.traits)

    def evidence(key: Key) -> tuple[int, int, bool]:
        graded = {("text", visible(key.cells[question.position])) for question in key.questions} - {("text", "")}
        shared = own & key.traits
        strong = {trait for trait in shared if trait[0] in ("check", "grade id") or trait in graded}
        alone = {trait for trait in shared if owners[trait] == 1}
        return len(strong & alone), len(strong) and 1 + len(alone), key.lesson.lower() in name.lower()

    scores = {key: evidence(key) for key in keys}
    if certain := [key for key in keys if scores[key][0]]:
        return certain
    best = max(scores.values())
    if best[1]:
        return [key for key in keys if scores[key] == best]
    # With no graded cell left, the answers may still be there.
    return [key for key in keys if sum(owners[trait] == 1 for trait in own & key.answer_functions) >= 2]


def has_role(cell: Cell, role: str) -> bool:
    return bool(cell.nbgrader.get(role))


def _is_telling(cell_id: str) -> bool:
    return bool(re.fullmatch(r"[0-9a-f-]{8,}", cell_id))


def visible(cell: Cell) -> str:
    """A cell's text as the student was given it, but for any filler."""
    return FILLER.sub("", HIDDEN.sub("", cell.source) if "HIDDEN TESTS" in cell.source else cell.source).strip()


def _checked(cell: Cell) -> str | None:
    """The exercise, if the cell does no more than ``check`` one and assert that it passed."""
    try:
        code = ast.unparse(ast.parse(cell.source))
    except SyntaxError:
        return None
    match = re.fullmatch(r"check\('(\d+\.\d+)', .+\)(\nassert passed\('\1'\))?", code)
    return match[1] if match else None
