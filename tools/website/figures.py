"""A lesson's pictures and explorers as HTML, each under the name in its cell's metadata."""

import base64
import io
import json
import shutil
from collections.abc import Iterator, Mapping
from html import escape
from pathlib import Path
from typing import Any

import nbformat

from tools.website.frames import few_colours, is_controls

PICTURE_COLOURS = 256


def named_figures(lesson: Path, frames: Path | None, top: str) -> dict[str, str]:
    """``top`` leads from the page to the top of the site. With no ``frames``, an explorer is its stored picture."""
    found = {}
    live = explorers(frames, top)
    for cell in nbformat.read(lesson, as_version=4).cells:
        outputs = cell.get("outputs", [])
        with_sliders = [next(live, None) for output in outputs if is_controls(output)]
        pictures = [output for output in outputs if "image/png" in output.get("data", {})]
        if pictures and "name" in cell.metadata:
            found[cell.metadata.name] = next(filter(None, with_sliders), None) or _picture(pictures[0])
    return found


def smaller(png: str) -> str:
    """A stored picture with fewer colours. Both are in base64."""
    few_colours(base64.b64decode(png), PICTURE_COLOURS).save(buffer := io.BytesIO(), "png")
    return base64.b64encode(buffer.getvalue()).decode()


def _picture(output: nbformat.NotebookNode) -> str:
    alt = escape(output.metadata["image/png"]["alt"])
    return f'<div class="view"><img src="data:image/png;base64,{smaller(output.data["image/png"])}" alt="{alt}"></div>'


def copy_frames(drawn: Mapping[Path, Path], site: Path) -> None:
    """Put them where ``explorers`` points. A folder's name holds a digest, so one that is there is up to date."""
    for folder in drawn.values():
        if not (target := site / "frames" / folder.name).exists():
            shutil.copytree(folder, target, ignore=shutil.ignore_patterns("explorers.json"))


def explorers(frames: Path | None, top: str) -> Iterator[str]:
    if frames:
        for number, description in enumerate(json.loads((frames / "explorers.json").read_text("utf-8"))):
            yield explorer(description, f"{top}frames/{frames.name}/{number}/")


def explorer(description: Mapping[str, Any], folder: str) -> str:
    """Markup that shows the first frame by itself. docs/site/static/explorers.js brings it to life."""
    sliders = "".join(
        f"<label><span>{escape(slider['label'])}</span>"
        f'<input type="range" max="{len(slider["readings"]) - 1}" value="{slider["start"]}" autocomplete="off" '
        f'aria-label="{escape(slider["label"])}" data-readings="{escape(json.dumps(slider["readings"]))}">'
        f'<output aria-hidden="true">{escape(slider["readings"][slider["start"]])}</output></label>'
        for slider in description["sliders"]
    )
    width, height = description["size"]
    return (
        f'<div class="explorer panels-{description["panels"]}" data-folder="{folder}" '
        f'data-alt="{escape(description["alt"])}">'
        f'<div class="sliders">{sliders}</div>'
        f'<div class="view"><img src="{folder}{description["frame"]}.webp" width="{width}" height="{height}" '
        f'decoding="sync" alt="{escape(description["alt"] + " " + description["caption"])}"></div>'
        f'<p class="readout" role="status">{escape(description["caption"])}</p></div>'
    )
