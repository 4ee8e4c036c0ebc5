"""Rebuild decks in a site that has been built: python -m tools.slides [--check] [NN ...]"""

import argparse
import sys
from pathlib import Path

from tools.slides import decks
from tools.website import ROOT, SiteError, figures, frames


def frames_in(site: Path) -> dict[Path, Path]:
    """Those of the lessons that have sliders there, drawn again if a lesson has changed since."""
    lessons = [path for path in (ROOT / "notebooks").glob("*.ipynb") if any(site.glob(f"frames/{path.stem}-*"))]
    drawn = frames.draw_all(lessons)
    figures.copy_frames(drawn, site)
    return drawn


def faults_in(paths: list[Path]) -> list[str]:
    from playwright.sync_api import sync_playwright

    from tools.lab_driver import launch_chromium
    from tools.slides.faults import deck_faults

    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        return [fault for path in paths for fault in deck_faults(browser, path)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.slides", description=__doc__)
    parser.add_argument("lessons", type=int, nargs="*", metavar="NN", help="default: all")
    parser.add_argument("--site", type=Path, default=ROOT / "build" / "site", help="default: build/site")
    parser.add_argument("--check", action="store_true", help="look for slides that overflow, in Chromium")
    options = parser.parse_args()
    site = options.site.resolve()
    if not (site / "slides").is_dir():
        parser.error(f"{site} holds no site. Build it first, with: python tools/build_site.py")
    try:
        drawn = frames_in(site)
        patterns = [f"{lesson:02}_*" for lesson in options.lessons] or ["*"]
        built = [path for each in patterns for path in decks.build(site / "slides", drawn, pattern=each)]
    except SiteError as error:
        sys.exit(str(error))
    print(*built, sep="\n")
    if options.check and (faults := faults_in(built)):
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
