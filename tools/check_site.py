"""Open every page of a built site from the disk, at a phone's width, and every deck. Work their sliders."""

import argparse
import re
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, unquote, urlsplit
from urllib.request import url2pathname

import nbformat
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

from tools.lab_driver import launch_chromium
from tools.slides.faults import deck_faults
from tools.website import ROOT
from tools.website.access import barriers
from tools.website.frames import is_controls
from tools.website.markup import raw_maths

PHONE = 375  # pixels
PAGE_BUDGET = 2_000_000  # bytes, before anyone drags
NOT_PAGES = "_static", "live", "slides"

SURVEY = """async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    const prose = document.querySelector("article").cloneNode(true);
    prose.querySelectorAll("pre, code, mjx-container, .explorer").forEach(node => node.remove());
    const all = selector => [...document.querySelectorAll(selector)];
    return {
        prose: prose.textContent,
        formulas: all("mjx-container").length,
        errors: all('mjx-merror, mjx-mtext[style*="red"]').map(node => node.parentNode.textContent),
        links: all("a[href]").map(link => link.href).filter(link => link.startsWith("file:")),
        pictures: all("article img").map(picture => [picture.alt, picture.naturalWidth]),
        folded: all("article details:not([open])").length,
        width: document.documentElement.scrollWidth,
    };
}"""
# From a move of the slider until its new picture is decoded, in milliseconds.
LAP = """async ([explorer, slider]) => {
    const start = performance.now(), picture = explorer.querySelector("img"), before = picture.src;
    slider.value = +slider.value ? slider.value - 1 : 1;
    slider.dispatchEvent(new Event("input"));
    while (picture.src === before) await new Promise(requestAnimationFrame);
    await picture.decode();
    return performance.now() - start;
}"""


def page_faults(browser: Browser, site: Path, all_sliders: bool = True, pattern: str = "*.html") -> Iterator[str]:
    links: set[str] = set()
    paths = [path for path in sorted(site.rglob(pattern)) if path.relative_to(site).parts[0] not in NOT_PAGES]
    for path in paths:
        with browser.new_page(viewport={"width": PHONE, "height": 800}) as page:
            found = _survey(page, path)
        links.update(found["links"])
        source = ROOT / path.relative_to(site).with_suffix(".ipynb")
        for fault in [*_layout_faults(found), *(_omissions(found, source, all_sliders) if source.exists() else [])]:
            yield f"{path.relative_to(site)}: {fault}"
    yield from (f"a dead link: {link}" for link in sorted(links) if not _leads_somewhere(link, site))


def _survey(page: Page, path: Path) -> dict[str, Any]:
    requests: set[str] = set()
    page.on("request", lambda request: requests.add(request.url))
    page.goto(path.as_uri())
    found = page.evaluate(SURVEY)
    files = [_file(url) for url in requests if url.startswith("file:")]
    found["bytes"] = sum(file.stat().st_size for file in files if file.exists())
    found["errors"] += [f"{file} is missing" for file in files if not file.exists()]
    found["errors"] += [f"asks for {url}" for url in requests if not url.startswith(("file:", "data:"))]
    found["errors"] += barriers(page)
    found["explorers"] = page.locator(".explorer").count()
    return found


def _layout_faults(found: dict[str, Any]) -> Iterator[str]:
    yield from found["errors"]
    yield from (f"raw maths: {text}" for text in raw_maths(found["prose"]))
    yield from (f"a poor picture: {alt!r}" for alt, width in found["pictures"] if len(alt) <= 30 or not width)
    if found["width"] > PHONE:
        yield f"{found['width']} pixels wide"
    if found["bytes"] > PAGE_BUDGET:
        yield f"loads {found['bytes']} bytes"


def _omissions(found: dict[str, Any], source: Path, all_sliders: bool) -> Iterator[str]:
    cells = nbformat.read(source, as_version=4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    if not found["formulas"] and any("$" in cell.source for cell in cells if cell.cell_type == "markdown"):
        yield "no formulas"
    if len(found["pictures"]) != sum("image/png" in output.get("data", {}) for output in outputs):
        yield "its pictures are not those of its notebook"
    if found["folded"] != sum(cell.source.count("<details>") for cell in cells):
        yield "its folds are not those of its notebook"
    if all_sliders and found["explorers"] != sum(map(is_controls, outputs)):
        yield "an explorer has no sliders"


def _leads_somewhere(link: str, site: Path) -> bool:
    target, parts = _file(link), urlsplit(link)
    if not target.is_file():
        return False
    notebooks = [site / "live" / "files" / path for path in parse_qs(parts.query).get("path", [])]
    anchor = f'id="{unquote(parts.fragment)}"'.encode()
    return all(path.is_file() for path in notebooks) and (not parts.fragment or anchor in target.read_bytes())


def _file(url: str) -> Path:
    return Path(url2pathname(urlsplit(url).path))


def work_sliders(page: Page, explorer: Locator) -> list[float]:
    """Take each slider to both ends by keyboard. Returns the times that single steps took, once loaded."""
    picture, laps = explorer.locator("img"), []
    for slider in explorer.get_by_role("slider").all():
        for key in "Home", "End":
            slider.press(key)
            words = f"{slider.get_attribute('aria-label')} = {slider.get_attribute('aria-valuetext')}"
            expect(picture).to_have_attribute("alt", re.compile(re.escape(words) + "[,.]"), timeout=30_000)
            expect(explorer.get_by_role("status")).to_contain_text(words)
        laps.append(page.evaluate(LAP, [explorer.element_handle(), slider.element_handle()]))
    return laps


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--site", type=Path, default=ROOT / "build" / "site", help="default: build/site")
    site, laps = parser.parse_args().site.resolve(), []
    if not (site / "frames").is_dir():
        parser.error(f"{site} holds no site with sliders. Build it with: python tools/build_site.py")
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        found, page = list(page_faults(browser, site)), browser.new_page()
        decks = sorted(site.glob("slides/*.html"))
        found += [fault for deck in decks for fault in deck_faults(browser, deck)]
        for path in [site / "index.html", *sorted(site.glob("notebooks/*.html"))]:
            page.goto(path.as_uri())
            page.evaluate("window.MathJax?.startup?.promise")
            laps += [lap for explorer in page.locator(".explorer").all() for lap in work_sliders(page, explorer)]
    print(f"{len(laps)} sliders work. A step took {statistics.median(laps):.0f} ms, and at most {max(laps):.0f} ms.")
    print(*found or [f"Every page is whole, and so are the {len(decks)} decks."], sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
