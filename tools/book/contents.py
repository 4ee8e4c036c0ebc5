"""What is in the book, and in which order."""

import os
import shutil
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import fdlib
from tools.book import manuscript
from tools.book.pictures import Album
from tools.book.typesetting import HERE, to_typst
from tools.website import readme

IMPORT = '#import "book.typ": *'
# They follow the problems on paper, whose answers they are not.
LESSON_ANSWERS = "Answers to predictions and Check yourself"


@dataclass(frozen=True)
class Source:
    """A file of the course. A section has its headings one level down, and may have another title than its own."""

    path: Path
    is_section: bool = False
    title: str = ""


@dataclass(frozen=True)
class Chapter:
    sources: list[Source]
    opening: str = ""  # Typst that goes before it
    answers_title: str = "Answers"


def chapters(root: Path, solutions: bool) -> Iterator[Chapter]:
    def sections(pattern: str, title: str = "") -> list[Source]:
        return [Source(path, is_section=True, title=title) for path in sorted(root.glob(pattern))]

    yield Chapter([Source(root / "notebooks/before_you_start.md")])
    for part in readme.parts(root):
        for lesson in part.lessons:
            exercises = sections(f"exercises/{lesson.name}", "Exercises")
            problems = sections(f"exercises/on_paper/{lesson.stem}.md", "Problems on paper")
            opening = f'#show: part.with("{part.number}")[{part.title}]' if lesson == part.lessons[0] else ""
            yield Chapter([Source(lesson), *exercises, *problems], opening, LESSON_ANSWERS)
    yield Chapter([Source(root / "notebooks/rest_of_the_field.md")], "#show: after-the-parts")
    yield Chapter([Source(root / "notebooks/notation.md")])
    for exam in root.glob("exercises/on_paper/exam.md"):
        yield Chapter([Source(exam)])
    if projects := sections("exercises/projects/*.md"):
        yield Chapter(projects, "= Projects")
    worked = [
        *sections("exercises/solutions/on_paper/*.md"),
        *sections("exercises/solutions/projects/notes.md"),
        *sections("exercises/solutions/projects/model_report.ipynb"),
    ]
    if solutions and worked:
        yield Chapter(worked, "= Appendix: worked solutions")


def write_sources(root: Path, workshop: Path, frames: Mapping[Path, Path], solutions: bool) -> Path:
    """Fill ``workshop`` with all that Typst needs, and return the main file."""
    album = Album(workshop, frames)
    book = list(chapters(root, solutions))
    names = {source.path: source.path.relative_to(root).as_posix() for chapter in book for source in chapter.sources}

    def included(typst: str, name: str) -> str:
        file = f"{name.replace('/', '-')}.typ"  # Typst names it in its errors
        (workshop / file).write_text(f"{IMPORT}\n{typst}", "utf-8")
        return f'#include "{file}"'

    def converted(chapter: Chapter) -> str:
        lines = [chapter.opening]
        ending = []
        for source in chapter.sources:
            name = names[source.path]
            text, answers = manuscript.set_answers_aside(manuscript.read(source.path, album), name)
            lines.append(included(to_typst(text, name, names.values(), source.is_section, source.title), name))
            if answers:
                ending.append(included(to_typst(answers, name, names.values()), f"{name}-answers"))
        return "\n".join([*lines, f"== {chapter.answers_title}", *ending] if ending else lines)

    credit = to_typst(readme.section(root, "Credit and licence"), "README.md", [])
    front = [
        IMPORT,
        f'#show: book.with(title: "{readme.title(root)}", version: "{fdlib.__version__}", credit: [{credit}])',
        to_typst(_how_to_read(solutions), "how_to_read.md", []),
    ]
    shutil.copy(HERE / "book.typ", workshop)
    main = workshop / "main.typ"
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        main.write_text("\n\n".join([*front, *pool.map(converted, book)]), "utf-8")
    return main


def _how_to_read(solutions: bool) -> str:
    always, with_solutions = (HERE / "how_to_read.md").read_text("utf-8").split("<!-- only with the solutions -->")
    return always + with_solutions if solutions else always
