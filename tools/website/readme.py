"""What the website and the book take from the README: its title, its sections and the parts of the course."""

import re
from dataclasses import dataclass
from pathlib import Path

from tools.website import SiteError

PART_AND_ITS_FIRST_LESSON = re.compile(r"^### ([IVX]+)\. ([^\n]+).*?\(notebooks/(\d\d)_", re.M | re.S)


@dataclass(frozen=True)
class Part:
    number: str
    title: str
    lessons: list[Path]


def title(root: Path) -> str:
    return _find(root, r"^# ([^\n]+)", "a title")


def section(root: Path, heading: str) -> str:
    """The text below the heading."""
    return _find(root, rf"^## {re.escape(heading)}\n(.*?)(?=^## |\Z)", f"the section '{heading}'")


def parts(root: Path) -> list[Part]:
    """A part runs from the first lesson in its table up to the next part."""
    starts = PART_AND_ITS_FIRST_LESSON.findall(section(root, "The lessons"))
    if not starts:
        raise SiteError("The README must list its lessons under headings such as '### II. Real problems'.")
    found = [Part(number, name, []) for number, name, _ in starts]
    for lesson in sorted(root.glob("notebooks/[0-9][0-9]_*.ipynb")):
        later_parts_begun = sum(first <= lesson.name for _, _, first in starts[1:])
        found[later_parts_begun].lessons.append(lesson)
    return found


def _find(root: Path, pattern: str, what: str) -> str:
    readme = root / "README.md"
    if not (found := re.search(pattern, readme.read_text("utf-8-sig"), re.M | re.S)):
        raise SiteError(f"{readme} lacks {what}, which the website or the book needs.")
    return found[1]
