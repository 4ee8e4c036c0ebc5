"""Read a notebook's cells, forgiving whatever editors and upload forms do to the rest of the file."""

import hashlib
import json
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from fdlib.classroom import install_cell
from fdlib.classroom.files import plain_text


@dataclass(frozen=True)
class Cell:
    kind: str
    source: str
    id: str = ""
    tags: tuple[str, ...] = ()
    nbgrader: dict[str, Any] = field(default_factory=dict)
    printed: str = ""  # the start of the saved output

    @property
    def grade_id(self) -> str:
        return str(self.nbgrader.get("grade_id", ""))


def read_cells(content: bytes) -> list[Cell] | None:
    """The cells, or None if this is not a notebook."""
    try:
        notebook = json.loads(plain_text(content).rstrip("\x1a\0"), strict=False)
        cells = notebook["cells"] if "cells" in notebook else notebook["worksheets"][0]["cells"]
        return [_cell(cell) for cell in cells] if isinstance(cells, list) else None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None


def typed_digest(cells: list[Cell]) -> str:
    """Changes with what is typed in a notebook. Running and saving it, which may add empty cells, leaves it alone."""
    typed = [(cell.kind, cell.source.rstrip()) for cell in cells if not install_cell.address_in(cell.source)]
    return hashlib.sha256(json.dumps([cell for cell in typed if cell[1]]).encode()).hexdigest()


@cache
def first_release() -> dict[str, dict[str, str]]:
    """For each notebook of release 1.0.0, the digest of its ``file``, as it recorded it, and of its ``cells``."""
    return json.loads(Path(__file__).with_name("release_1.0.0.json").read_bytes())


@cache
def released_notebooks() -> dict[str, str]:
    """The name of each notebook of every release, by the digest of its cells."""
    later = json.loads(Path(__file__).with_name("release_1.1.0.json").read_bytes())
    names = {digests["cells"]: name for name, digests in first_release().items()}
    return names | {digest: name for name, digest in later.items()}


def _cell(cell: dict[str, Any]) -> Cell:
    if cell["cell_type"] not in ("code", "markdown", "raw", "heading"):
        raise ValueError("unknown type of cell")
    metadata = _part(cell, "metadata", dict)
    outputs = [output for output in _part(cell, "outputs", list) if isinstance(output, dict)]
    return Cell(
        kind=cell["cell_type"],
        source=_text(cell.get("source", cell.get("input"))),
        id=str(cell.get("id") or metadata.get("id") or ""),
        tags=tuple(map(str, _part(metadata, "tags", list))),
        nbgrader=_part(metadata, "nbgrader", dict),
        printed="".join(_text(output.get("text"))[:2000] for output in outputs[:10]),
    )


def _part(holder: dict[str, Any], key: str, kind: type) -> Any:
    return holder[key] if isinstance(holder.get(key), kind) else kind()


def _text(lines: str | list[str] | None) -> str:
    return (lines if isinstance(lines, str) else "".join(lines or [])).replace("\r\n", "\n")
