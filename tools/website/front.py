"""The website's front page: docs/site/front.md, with a live explorer and sections of the README filled in."""

import re
from collections.abc import Mapping
from pathlib import Path

from tools.website import ROOT, readme
from tools.website.figures import named_figures

FIRST_LESSON = Path("notebooks", "00_start_here.ipynb")
EXPLORER = "relaxation"
TOCTREE = """```{{toctree}}
:hidden:
:titlesonly:
:caption: {part.number}. {part.title}

{pages}
```"""


def front_page(frames: Mapping[Path, Path], solutions: bool, live: bool, book: bool) -> str:
    fillings = {
        "explorer": named_figures(ROOT / FIRST_LESSON, frames.get(ROOT / FIRST_LESSON), top="")[EXPLORER],
        "ways in": _ways_in(live, book),
        "parts": _parts_in_the_sidebar(),
        "solutions": "solutions" if solutions else "",
    }

    def filled(request: re.Match[str]) -> str:
        name = request[1]
        return fillings[name] if name in fillings else f"## {name}\n{readme.section(ROOT, name)}"

    return re.sub(r"\{\{ (.*) \}\}", filled, (ROOT / "docs" / "site" / "front.md").read_text("utf-8"))


def _parts_in_the_sidebar() -> str:
    parts = readme.parts(ROOT)
    pages = [[f"notebooks/{lesson.stem}" for lesson in part.lessons] for part in parts]
    pages[0].insert(0, "notebooks/before_you_start")
    pages[-1].append("notebooks/rest_of_the_field")
    return "\n\n".join(
        TOCTREE.format(part=part, pages="\n".join(names)) for part, names in zip(parts, pages, strict=True)
    )


def _ways_in(live: bool, book: bool) -> str:
    links = [f'<a href="{FIRST_LESSON.with_suffix(".html").as_posix()}"><b>Read lesson 00</b> in 20 minutes</a>']
    if live:
        links.append(f'<a href="live/lab/index.html?path={FIRST_LESSON.as_posix()}"><b>Run it</b> in your browser</a>')
    if book:
        links.append('<a href="course.pdf"><b>Get the book</b> as a PDF</a>')
    links.append('<a href="docs/teaching.html"><b>Teach it</b> with slides and problems</a>')
    return f'<p class="ways-in">{"".join(links)}</p>'
