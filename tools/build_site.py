"""Build the website: the lessons with working sliders, the exercises, the slides, the book and JupyterLite."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))  # so that it also runs as python tools/build_site.py

from tools import book
from tools.slides import decks
from tools.website import ROOT, SiteError, figures, frames, live, npm, pages

FRAMES_BUDGET = 75_000_000  # bytes


def build(options: argparse.Namespace, workshop: Path) -> Path:
    source, html = workshop / "source", workshop / "html"
    notebooks = [ROOT / path for path in pages.course_files(options.solutions) if path.suffix == ".ipynb"]
    if options.sliders is not None:
        notebooks = [path for path in notebooks if path.name.startswith(tuple(f"{n:02}_" for n in options.sliders))]
    drawn = frames.draw_all(notebooks)
    size = sum(path.stat().st_size for folder in drawn.values() for path in folder.rglob("*.*"))
    if size > FRAMES_BUDGET:
        raise SiteError(f"The frames take {size / 1e6:.0f} MB. Lower BYTES_PER_EXPLORER in tools/website/frames.py.")
    print(f"The frames take {size / 1e6:.1f} MB.", flush=True)

    decks.build(html / "slides", drawn)
    with_book = options.book and not book.missing_tools()
    pages.stage(source, drawn, options.solutions, options.live, with_book)
    if not options.solutions:
        pages.unlink_solutions(source)
    npm.copy_scripts(source / "_static")
    flags = ["--quiet", "--fail-on-warning", "--doctree-dir", str(workshop / "doctrees")]
    if subprocess.call([sys.executable, "-m", "sphinx", *flags, source, html], cwd=ROOT):
        raise SiteError("Sphinx could not build the pages.")
    figures.copy_frames(drawn, html)
    if with_book:
        book.build(html / "course.pdf", drawn, options.solutions)
    if options.live:
        live.build(html / "live", workshop, options.solutions, options.pyodide)
    return html


def leftovers(output: Path) -> list[Path]:
    """What an earlier build left. It must go, or a site without solutions would keep the old ones."""
    folders = "notebooks", "exercises", "docs", "slides", "frames", "live", "_images", "_sources", "_downloads"
    names = *folders, "course.pdf", "solutions.html"
    found = [output / name for name in names if (output / name).exists()]
    if output.is_file() or (found and not (output / "searchindex.js").exists()):
        raise SiteError(
            f"{found[0] if found else output} is in the way, and is not from this site. Choose another --output."
        )
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--output", type=Path, default=ROOT / "build" / "site", help="default: build/site")
    add("--pyodide", type=Path, metavar="FOLDER", help="put this copy of Pyodide in the site, so it needs no network")
    add("--no-solutions", dest="solutions", action="store_false", help="leave the worked solutions out")
    add("--no-live", dest="live", action="store_false", help="leave JupyterLite out")
    add("--no-book", dest="book", action="store_false", help="leave course.pdf out")
    add("--sliders", type=int, nargs="*", metavar="N", help="for a quick build: only these lessons get sliders")
    options = parser.parse_args()
    try:
        leftovers(options.output)
        if options.pyodide:
            live.check_pyodide(options.pyodide)
        with tempfile.TemporaryDirectory() as workshop:
            html = build(options, Path(workshop))
            for old in leftovers(options.output):
                if old.is_dir():
                    shutil.rmtree(old)
                else:
                    old.unlink()
            shutil.copytree(html, options.output, dirs_exist_ok=True)
    except SiteError as error:
        sys.exit(str(error))
    if options.book and (missing := book.missing_tools()):
        print(f'course.pdf was not built, as it needs {" and ".join(missing)}. Run: pip install -e ".[book]"')
    print(f"Open {options.output / 'index.html'}")
    if options.live:
        print(
            f'Running notebooks needs a web server, such as: python -m http.server -b localhost -d "{options.output}"'
        )


if __name__ == "__main__":
    main()
