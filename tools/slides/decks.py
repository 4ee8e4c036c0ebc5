"""Make each deck a reveal.js page, with the pictures, explorers and functions that it names."""

import ast
import re
import shutil
from collections.abc import Iterator, Mapping
from functools import cache
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import nbformat
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from tools.slides.source import KINDS, Slide, read_slides
from tools.website import ROOT, SiteError
from tools.website.figures import named_figures

SOURCES = ROOT / "slides"
TEMPLATE = ROOT / "docs" / "site" / "deck.html"
REQUEST = re.compile(r"^ *\{\{(.*)\}\} *$", re.MULTILINE)
MATHS_AND_MARK = re.compile(r'<span class="math inline">[^<]*</span>[.,;:?]')
NAME = re.compile(r"(?P<code>def +)?(?:(?P<lesson>\d\d)/)?(?P<name>\w+)")


def build(folder: Path, frames: Mapping[Path, Path], sources: Path = SOURCES, pattern: str = "*") -> list[Path]:
    """Write the decks into ``folder``, which lies at the top of the site, with any pictures of the lecturer's own."""
    # macOS and some editors leave hidden files beside the real ones.
    chosen = [path for path in sorted(sources.glob(f"{pattern}.md")) if not path.name.startswith(".")]
    if not chosen:
        raise SiteError(f"{sources} has no deck named like {pattern}.md.")
    shutil.copytree(sources, folder, ignore=shutil.ignore_patterns("*.md", ".*"), dirs_exist_ok=True)
    for source in chosen:
        slides = read_slides(source)
        page = Template(TEMPLATE.read_text("utf-8")).substitute(
            title=escape(slides[0].title),
            seconds=60 * sum(slide.minutes for slide in slides),
            slides="\n".join(_sections(slides, source.name[:2], frames)),
        )
        (folder / f"{source.stem}.html").write_text(page, "utf-8")
    return [folder / f"{source.stem}.html" for source in chosen]


def _sections(slides: list[Slide], lesson: str, frames: Mapping[Path, Path]) -> Iterator[str]:
    clock = 0
    for slide in slides:
        if slide.kind == "title":
            clock = 0  # a new sitting
        try:
            body = REQUEST.sub(lambda request: f"\n{_part(request[1].strip(), lesson, frames)}\n", slide.body)
        except LookupError as error:
            raise SiteError(f"{slide.place}: {error.args[0]}") from None
        yield (
            f'<section data-timing="{60 * slide.minutes}"><div class="page {slide.kind}">{_heading(slide)}'
            f'<div class="body">{_html(body)}</div></div><aside class="notes">'
            f"<p><b>Allow {slide.minutes} min, from minute {clock} to {clock + slide.minutes}.</b></p>"
            f"{_html(slide.notes)}</aside></section>"
        )
        clock += slide.minutes


def _html(text: str) -> str:
    """A full stop stays on the line of the formula before it."""
    return MATHS_AND_MARK.sub(r'<span class="unbroken">\g<0></span>', MARKDOWN.render(text))


def _heading(slide: Slide) -> str:
    title = MARKDOWN.renderInline(slide.title).replace(" = ", "&nbsp;=&nbsp;")
    for opening in KINDS:
        if title.startswith(opening):
            title = f'<span class="kind">{opening}</span>{title.removeprefix(opening)}'
    return f"<h1>{title}</h1>" if slide.kind == "title" else f"<h2>{title}</h2>"


def _part(request: str, lesson: str, frames: Mapping[Path, Path]) -> str:
    if not (asked := NAME.fullmatch(request)):
        raise LookupError("between double braces, write a picture's name, or def and a function's name.")
    lesson = asked["lesson"] or lesson
    if not (notebook := next((ROOT / "notebooks").glob(f"{lesson}_*.ipynb"), None)):
        raise LookupError(f"there is no lesson {lesson}. Say whose picture this is, as in 03/{asked['name']}.")
    parts = _functions(notebook) if asked["code"] else _figures(notebook, frames.get(notebook))
    if asked["name"] not in parts:
        what = "function" if asked["code"] else "picture or explorer"
        raise LookupError(f"lesson {lesson} has no {what} named {asked['name']}. It has: {', '.join(parts)}.")
    return parts[asked["name"]]


@cache
def _figures(notebook: Path, frames: Path | None) -> dict[str, str]:
    return named_figures(notebook, frames, top="../")


def _functions(notebook: Path) -> dict[str, str]:
    cells = [cell.source for cell in nbformat.read(notebook, as_version=4).cells if cell.cell_type == "code"]
    return {
        node.name: f"```python\n{ast.get_source_segment(code, node)}\n```"
        for code in cells
        for node in ast.parse(code).body
        if isinstance(node, ast.FunctionDef)
    }


def _coloured(code: str, language: str, _: str) -> str:
    return highlight(code, PythonLexer(), HtmlFormatter(nowrap=True)) if language == "python" else ""


def _for_mathjax(tex: str, options: dict[str, Any]) -> str:
    return rf"\[{escape(tex)}\]" if options["display_mode"] else rf"\({escape(tex)}\)"


MARKDOWN = MarkdownIt(options_update={"highlight": _coloured}).enable("table")
# A dollar sign before a digit ends no formula, so "from $5 to $10" stays as it is.
MARKDOWN.use(dollarmath_plugin, renderer=_for_mathjax, double_inline=True, allow_labels=False, allow_digits=False)
