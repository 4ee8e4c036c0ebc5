"""A small lesson for the book's tests to quote, with its exercises, its problems and stand-in frames."""

import base64
import io
import json

import nbformat
from nbformat import v4
from PIL import Image

from fdlib.classroom.saving import FALLBACK

NAME = "04_bucket"
ALPHAS = ["0.50", "0.80", "0.90", "0.99"]
CHOICES = """
[04_bucket]
level.text = [{ "α" = "0.80" }]
level.answer = [{ holes = "0" }]
flow.text = [{ "α" = "0.99" }]
"""
A_PAGE_OF_WORDS = "\n\n".join(["Water drips in, and water drips out."] * 45)
PROBLEMS = f"# Problems 04\n\nThe [worked solutions](../solutions/on_paper/{NAME}.md) have marks for buckets.\n"
SOLUTIONS = "# Solutions about buckets\n\nIt empties.\n"


def fold(title, body):
    return f"<details>\n<summary>{title}</summary>\n\n{body}\n\n</details>"


def explorer(name):
    Image.new("RGB", (960, 450), "blue").save(png := io.BytesIO(), "png")
    controls = v4.new_output("display_data", {"text/plain": FALLBACK})
    picture = v4.new_output("display_data", {"image/png": base64.b64encode(png.getvalue()).decode()})
    return v4.new_code_cell(f"explore.{name}()", metadata={"name": name}, outputs=[controls, picture])


def write(root):
    """Add it to the course in ``root``, and return the lesson's path."""
    text = v4.new_markdown_cell
    lesson = [
        text("# 04 · A leaking bucket\n\nIt is not lesson 03's bucket.\n\n**Predict.** Does the bucket overflow?"),
        text(fold("Answer", "It never overflows.")),
        text(fold("Why it leaks", "Rust has eaten through the bottom.")),
        text(A_PAGE_OF_WORDS),
        text("**Predict.** How high does the water stand with no holes?"),
        explorer("level"),
        text(fold("Answer", "It stands at the brim.")),
        explorer("flow"),
        text(A_PAGE_OF_WORDS),
        text("## Check yourself\n\n1. Where does the water go?\n\n" + fold("Answers", "1. Into the garden.")),
    ]
    files = {
        f"notebooks/{NAME}.ipynb": nbformat.writes(v4.new_notebook(cells=lesson)),
        f"exercises/{NAME}.ipynb": nbformat.writes(v4.new_notebook(cells=[text("# Exercises 04\n\nMend the bucket.")])),
        f"exercises/on_paper/{NAME}.md": PROBLEMS,
        f"exercises/solutions/on_paper/{NAME}.md": SOLUTIONS,
    }
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(content, "utf-8")
    return root / f"notebooks/{NAME}.ipynb"


def stand_in_frames(folder, alphas=ALPHAS):
    """The red of frame K is 20 K."""
    alpha = {"label": "α", "readings": alphas, "start": 0}
    holes = {"label": "holes", "readings": ["0", "4"], "start": 1}
    explorers = [{"alt": 'A "plot" [of] *$x$*.', "sliders": sliders} for sliders in ([alpha, holes], [alpha])]
    for number in range(len(explorers)):
        (folder / str(number)).mkdir(parents=True)
        for frame in range(2 * len(alphas)):
            Image.new("RGB", (960, 450), (20 * frame, 0, 0)).save(folder / f"{number}/{frame}.webp", lossless=True)
    (folder / "explorers.json").write_text(json.dumps(explorers), "utf-8")
    return folder
