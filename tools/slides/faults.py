"""Open a built deck from the disk at 1280 × 720, and find what would go wrong in front of a class."""

import re
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, Page, ViewportSize

from tools.website.access import barriers
from tools.website.markup import raw_maths

SCREEN = ViewportSize(width=1280, height=720)
SMALLEST_PICTURE = 0.85  # of the size at which it was drawn
SMALLEST_CODE = 17  # pixels

SURVEY = """() => {
    const page = Reveal.getCurrentSlide().querySelector(".page"), body = page.querySelector(".body");
    const all = selector => [...page.querySelectorAll(selector)];
    const room = body.getBoundingClientRect(), screen = new DOMRect(0, 0, innerWidth, innerHeight);
    const leaves = (node, box) => {
        const { left, top, right, bottom } = node.getBoundingClientRect();
        return right > left && Math.max(box.left - left, box.top - top, right - box.right, bottom - box.bottom) > 2;
    };
    const words = Reveal.getCurrentSlide().cloneNode(true);
    words.querySelectorAll("pre, code, mjx-container, .explorer").forEach(node => node.remove());
    words.querySelectorAll("h1, h2").forEach(title => title.append(" "));
    return {
        overflows: all(".body > *, .body :is(code, svg, label, output, li)").some(node => leaves(node, room))
            || all("h1, h2, .body").some(node => leaves(node, screen) || node.scrollWidth > node.clientWidth + 2),
        errors: [...page.parentNode.querySelectorAll('[data-mml-node="merror"], [fill="red"]')].length,
        pictures: all("img").map(p => p.naturalWidth && Math.min(p.width / p.naturalWidth, p.height / p.naturalHeight)),
        code: all("pre").map(code => parseFloat(getComputedStyle(code).fontSize)),
        words: words.textContent,
    };
}"""


def open_deck(page: Page, path: Path) -> int:
    """Returns the number of slides."""
    page.set_viewport_size(SCREEN)
    page.goto(path.as_uri())
    page.locator(".reveal.ready").wait_for()
    return page.evaluate("Reveal.getTotalSlides()")


def deck_faults(browser: Browser, path: Path) -> list[str]:
    found = []
    with browser.new_page(offline=True) as page:
        page.on("requestfailed", lambda request: found.append(f"{path.name}: cannot load {request.url}"))
        page.on("pageerror", lambda error: found.append(f"{path.name}: {error}"))
        slides = open_deck(page, path)
        for number in range(1, slides + 1):
            page.wait_for_function("number => Reveal.getIndices().h + 1 === number", arg=number)
            found += [f"{path.name}, slide {number}: {fault}" for fault in _slide_faults(page)]
            page.keyboard.press("PageDown")
        page.evaluate("Reveal.slide(0)")
        found += [f"{path.name}: {fault}" for fault in barriers(page)]
        if (printed := count_pages(page.pdf(prefer_css_page_size=True))) != slides:
            found.append(f"{path.name}: its {slides} slides print on {printed} pages")
    return found


def count_pages(pdf: bytes) -> int:
    return len(re.findall(rb"/Type\s*/Page\b", pdf))


def _slide_faults(page: Page) -> Iterator[str]:
    found = page.evaluate(SURVEY)
    if found["overflows"]:
        yield "it overflows"
    if found["errors"]:
        yield "a formula has an error"
    if min(found["pictures"], default=1) < SMALLEST_PICTURE:
        yield "its picture is missing, or the words leave it too little room"
    if min(found["code"], default=SMALLEST_CODE) < SMALLEST_CODE:
        yield "a line of code is too long to be read"
    yield from (f"raw maths: {text}" for text in raw_maths(found["words"]))
    yield from (f"raw markup: {text}" for text in re.findall(r"\{\{.{0,30}", found["words"]))
    yield from _slider_faults(page)


def _slider_faults(page: Page) -> Iterator[str]:
    """Leaves the last slider in focus, so that the next page is turned from there."""
    here = page.evaluate("Reveal.getIndices().h")
    picture = page.locator(".present .explorer img")
    for slider in page.locator(".present").get_by_role("slider").all():
        for key in "Home", "ArrowRight", "End", "ArrowLeft":
            slider.press(key)
            words = f"{slider.get_attribute('aria-label')} = {slider.get_attribute('aria-valuetext')}"
            picture.and_(page.get_by_alt_text(words)).wait_for()
    if page.evaluate("Reveal.getIndices().h") != here:
        yield "a slider's keys turn the page"
