"""A lecturer's own deck, built and opened from the disk. .ci/run checks the course's decks in the same way."""

import shutil

import pytest
from lessons import ROOT

pytest.importorskip("mdit_py_plugins", reason='the slides need: pip install -e ".[site]"')
pytestmark = pytest.mark.skipif(not shutil.which("npm"), reason="the slides need npm, to fetch reveal.js")

from tools.slides import decks  # noqa: E402
from tools.slides.faults import count_pages, deck_faults, open_deck  # noqa: E402
from tools.slides.source import read_slides  # noqa: E402
from tools.website import SiteError, figures, frames, npm, pages  # noqa: E402

NOTES = "\n\nNotes (2 min): Say that $a < b$.\n\n"
TITLE = f"# My talk{NOTES}"
DECK = f"""{TITLE}## Drag it

{{{{ relaxation }}}}{NOTES}## A picture of another lesson

{{{{ 03/three_steps }}}}{NOTES}## A comment is not a title

{{{{ def 03/history }}}}

```python
# a < b
```{NOTES}"""


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    site = tmp_path_factory.mktemp("site é")
    shutil.copytree(pages.SETTINGS / "static", site / "_static")
    npm.copy_scripts(site / "_static")
    drawn = frames.draw_all([ROOT / "notebooks" / "00_start_here.ipynb"])
    figures.copy_frames(drawn, site)

    def run(text):
        sources = tmp_path_factory.mktemp("sources")
        (sources / "00_mine.md").write_text(text, "utf-8")
        decks.build(site / "slides", drawn, sources)
        return site / "slides" / "00_mine.html"

    return run


def test_a_sound_deck_has_no_faults(build, browser):
    assert deck_faults(browser, build(DECK)) == []


def test_a_price_is_shown_as_it_is_written_and_is_no_fault(build, browser):
    deck = build(f"{TITLE}## Only $5\n\nFrom $5 to $10.\n\nOr \\$2.50 for each $n$.{NOTES}")
    assert deck_faults(browser, deck) == []
    page = browser.new_page()
    open_deck(page, deck)
    words = page.locator(".claim").text_content()
    assert "From $5 to $10." in words and "Or $2.50 for each" in words
    assert page.locator(".claim mjx-container").count() == 1


def test_arrow_keys_move_the_slider_and_a_clicker_turns_the_page(build, browser):
    page = browser.new_page()
    assert open_deck(page, build(DECK)) == 4
    page.keyboard.press("ArrowRight")
    slider = page.get_by_role("slider", name="α")
    slider.press("ArrowLeft")
    slider.press("ArrowLeft")
    page.get_by_alt_text("Shown for α = 0.58.").wait_for()
    assert page.locator(".present h2").inner_text() == "Drag it"
    page.keyboard.press("PageDown")
    page.keyboard.press("ArrowRight")
    assert page.locator(".present h2").inner_text() == "A comment is not a title"
    assert page.locator("input").get_attribute("aria-valuetext") == "0.58"


def test_an_explorers_labels_are_only_spoken(build, browser):
    page = browser.new_page()
    open_deck(page, build(DECK))
    page.keyboard.press("ArrowRight")
    assert page.locator(".present .explorer").get_by_role("status").bounding_box()["height"] <= 1


def test_the_speakers_window_has_the_notes_and_the_time(build, browser):
    page = browser.new_page()
    open_deck(page, build(DECK))
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    notes = opened.value.locator(".speaker-controls-notes")
    notes.get_by_text("from minute 0 to 2").wait_for()
    page.keyboard.press("ArrowRight")
    notes.get_by_text("from minute 2 to 4").wait_for()
    assert notes.locator("svg").count() == 1


def test_notes_print_only_when_asked_for(build, browser):
    page = browser.new_page()
    open_deck(page, build(DECK))
    page.evaluate("window.print = () => {}; null")  # no dialogue
    for button, shown in ("Print with notes", True), ("Print", False):
        page.emulate_media(media="screen")
        page.get_by_role("button", name=button, exact=True).click()
        page.emulate_media(media="print")
        assert page.locator("aside.notes").last.is_visible() == shown
        assert count_pages(page.pdf(prefer_css_page_size=True)) == 4


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ("- a line\n" * 14, "it overflows"),
        ("$$" + "x + " * 40 + "x$$", "it overflows"),
        ("| a |\n|--|\n| " + "m" * 70 + " |", "it overflows"),
        ("{{ creep_fits }}\n\n" + "A line.\n\n" * 7, "too little room"),
        ("![mine](lost.png)", "picture is missing"),
        (r"$\frac{1}$ and $\nosuch$", "formula has an error"),
        ("```python\nx = " + "1 + " * 30 + "1\n```", "too long"),
        ("See {{ creep_fits }} here.", "raw markup"),
        ("The error is $5h^2 at most.", "raw maths"),
        ("It costs $5 for each $n$.", "raw maths"),
    ],
)
def test_the_check_finds_a_bad_slide(build, browser, body, fault):
    found = deck_faults(browser, build(f"{TITLE}## Fine{NOTES}## Bad\n\n{body}{NOTES}"))
    assert any("slide 3" in each and fault in each for each in found) and not any("slide 2" in each for each in found)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            f"{TITLE}## A\n\n{{{{ gone }}}}{NOTES}",
            "line 5: lesson 00 has no picture or explorer named gone.*creep_fits",
        ),
        (f"{TITLE}## A\n\n{{{{ def gone }}}}{NOTES}", "no function named gone.*power_law"),
        (f"{TITLE}## A\n\n{{{{ 77/a }}}}{NOTES}", "no lesson 77"),
        (f"{TITLE}## A\n\n{{{{ a b }}}}{NOTES}", "double braces"),
        (f"{TITLE}## A\n\nNo notes.", "line 5: a slide ends with"),
        (f"Words first.\n\n{TITLE}", "must begin with a title"),
    ],
)
def test_a_mistake_in_the_source_stops_the_build(build, text, words):
    with pytest.raises(SiteError, match=words):
        build(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_deck_saved_on_windows_reads_the_same(encoding, tmp_path):
    path = tmp_path / "00_mine.md"
    path.write_bytes(DECK.encode())
    clean = read_slides(path)
    path.write_bytes(DECK.replace("\n", "\r\n").encode(encoding))
    assert read_slides(path) == clean


def test_an_old_code_page_is_refused_and_not_guessed(tmp_path):
    (tmp_path / "00_mine.md").write_bytes(f"# α{NOTES}".encode("cp1253"))
    with pytest.raises(SiteError, match="not in UTF-8"):
        read_slides(tmp_path / "00_mine.md")
