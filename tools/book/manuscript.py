"""Turn a file of the course into the Markdown of the book. A block ``::: name`` calls that function in book.typ."""

import itertools
import re
from collections.abc import Iterator
from pathlib import Path

import nbformat

from tools.book.pictures import Album
from tools.website import SiteError
from tools.website.frames import is_controls

FOLD = re.compile(r"<details>\s*<summary>(?P<title>.*?)</summary>(?P<body>.*?)</details>", re.S)
END_OF_AN_ANSWER = re.compile(r"<summary>Answer</summary>.*?(?=</details>)", re.S)
PICTURE_FILE = re.compile(r"(!\[(?:[^\[\]]|\[[^\[\]]*\])*\])\(([^()\s]+)\)")  # its alt text may hold [0, 1]

# What makes sense only on a screen.
SCREEN_ADVICE = re.compile(r"^\(If JupyterLab shows this page.*|^\*\*Back to\*\*.*", re.M)
EXERCISE_DIRECTIONS = re.compile(r" Write each answer in its cell.*|^## Your progress$", re.M)
EXERCISE_PLUMBING = re.compile(r"^(import \S.*|from \S+ import .*|(check|summary)\(.*\))$\n?", re.M)


def read(path: Path, album: Album) -> str:
    if path.suffix == ".ipynb":
        text = "\n\n".join(_cells(path, album))
    else:
        text = _with_pictures(path.read_text("utf-8-sig"), path, album)
    return SCREEN_ADVICE.sub("", text)


def set_answers_aside(text: str, name: str) -> tuple[str, str]:
    """The text, with its other folds opened and a pointer in the place of each answer; and the answers."""
    answers: list[str] = []
    numbers = itertools.count(1)

    def unfold(fold: re.Match[str]) -> str:
        title = re.sub("</?code>", "`", fold["title"])
        if title not in ("Answer", "Answers"):
            return _block("fold", _block("fold-title", title) + fold["body"])
        called = f"Answer {next(numbers)}" if title == "Answer" else "Answers to Check yourself"
        arguments = f'file="{name}" name="{called}"'
        answers.append(_block("answer", fold["body"], arguments))
        return _block("pointer", "", arguments)

    return FOLD.sub(unfold, text), "".join(answers)


def _block(function: str, body: str, arguments: str = "") -> str:
    return f"\n::: {{.{function} {arguments}}}\n{body}\n\n:::\n\n"


def _with_pictures(text: str, path: Path, album: Album) -> str:
    return PICTURE_FILE.sub(lambda found: f"{found[1]}({album.copy(path.parent / found[2])})", text)


def _cells(path: Path, album: Album) -> Iterator[str]:
    is_exercise = path.parent.name == "exercises"
    explorers = album.explorers(path)
    given = _given_outputs(path.parent / "solutions" / path.name) if is_exercise else {}
    for_the_answer = ""
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "markdown":
            text = _with_pictures(cell.source, path, album)
            if for_the_answer:
                if not (answer := END_OF_AN_ANSWER.search(text)):
                    raise SiteError(f"figures.toml has pictures for an answer, but {path} has none before: {text[:60]}")
                text = text[: answer.end()] + for_the_answer + text[answer.end() :]
                for_the_answer = ""
            yield EXERCISE_DIRECTIONS.sub("", text) if is_exercise else text
        elif cell.cell_type == "code":
            if code := (EXERCISE_PLUMBING.sub("", cell.source) if is_exercise else cell.source).strip():
                yield f"````python\n{code}\n````"
            outputs = iter(given.get(cell.source, cell.outputs))
            for output in outputs:
                if is_controls(output):
                    stored = next(outputs)
                    in_the_text, for_the_answer = next(explorers, (album.stored(stored), ""))
                    yield in_the_text
                else:
                    yield _output(output, path, album)


def _given_outputs(solution: Path) -> dict[str, list[nbformat.NotebookNode]]:
    """What an exercise's given code prints, by that code. Only the solution notebook stores it."""
    cells = nbformat.read(solution, as_version=4).cells if solution.exists() else []
    given = [cell for cell in cells if cell.metadata.get("nbgrader", {}).get("grade_id", "").startswith("given-")]
    return {cell.source: cell.get("outputs", []) for cell in given}


def _output(output: nbformat.NotebookNode, path: Path, album: Album) -> str:
    if output.output_type == "error":
        raise SiteError(f"{path} is stored with an error, {output.ename}. Mend it, and run tools/refresh.py on it.")
    if "image/png" in output.get("data", {}):
        return album.stored(output)
    printed = output.text if output.output_type == "stream" else output.data["text/plain"]
    return f"````output\n{printed.rstrip()}\n````"
