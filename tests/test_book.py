"""The book, read back from its PDF. To be quick, it is made from a few of the course's files.

Tests that quote a lesson quote sample_lesson.py, so that the real ones can be edited freely.
"""

import ctypes
import re
import shutil
import tomllib

import nbformat
import pytest
import sample_lesson
from PIL import Image

from fdlib import __version__
from tools import book
from tools.book import manuscript, pictures
from tools.book.contents import IMPORT
from tools.book.pictures import CHOICES, Album, explorer_names
from tools.book.typesetting import HERE, make_pdf, to_typst
from tools.website import ROOT, SiteError

pdfium = pytest.importorskip("pypdfium2")
pytestmark = pytest.mark.skipif(bool(book.missing_tools()), reason='Run: pip install -e ".[book]"')

PAGES = ["README.md", "notebooks/*.md"]
SAMPLE = [*PAGES, "notebooks/0[58]_*", "exercises/**/0[58]_*", "exercises/**/*.png", "exercises/**/projects/*.*"]
MM = 72 / 25.4
MARGIN = 24 * MM
OVERHANG = 1.5 * MM  # of a hyphen or a comma
BUCKET = "A leaking bucket"
ANSWERS = "Answers to predictions and Check yourself"


def letters(text):
    """Text without what typesetting changes: spaces, hyphens and other punctuation."""
    return re.sub(r"[\W_]", "", text)


class Book:
    def __init__(self, path):
        self.pdf = pdfium.PdfDocument(path.read_bytes())
        self.pages = [page.get_textpage().get_text_range() for page in self.pdf]
        self.text = "\n".join(self.pages)
        self.bookmarks = [(it.level, it.get_title(), it.get_dest().get_index() + 1) for it in self.pdf.get_toc()]

    def pages_with(self, words):
        return [number for number, page in enumerate(self.pages, 1) if letters(words) in letters(page)]

    def start_of(self, title, after=0):
        return next(page for _, name, page in self.bookmarks if name.endswith(title) and page >= after)

    def chapter(self, title):
        """The title and page of each of its sections, and the page on which the next chapter starts."""
        start = next(index for index, (_, name, _) in enumerate(self.bookmarks) if name.endswith(title))
        depth = self.bookmarks[start][0]
        sections = {}
        for level, name, page in self.bookmarks[start + 1 :]:
            if level <= depth:
                return sections, page
            sections[name] = page


def made(folder, patterns, solutions=False, frames=None, notation=None):
    for path in (path for pattern in patterns for path in ROOT.glob(pattern)):
        (folder / path.relative_to(ROOT)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, folder / path.relative_to(ROOT))
    if notation:
        for page in folder.glob("notebooks/*.md"):
            page.write_text("# A page", "utf-8")
        (folder / "notebooks/notation.md").write_text(f"# Notation\n\n{notation}\n", "utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(book, "ROOT", folder)
        book.build(folder / "out/course.pdf", frames or {}, solutions)
    return Book(folder / "out/course.pdf")


@pytest.fixture(scope="module")
def sample_choices(tmp_path_factory):
    path = tmp_path_factory.mktemp("choices") / CHOICES.name
    path.write_text(sample_lesson.CHOICES, "utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pictures, "CHOICES", path)
        yield


@pytest.fixture(scope="module")
def full(tmp_path_factory, sample_choices):
    folder = tmp_path_factory.mktemp("full")
    frames = {sample_lesson.write(folder): sample_lesson.stand_in_frames(folder / "frames")}
    return made(folder, [*SAMPLE, "exercises/**/exam.md"], solutions=True, frames=frames)


def test_the_title_page_has_the_version_and_the_credit(full):
    for words in "Fractional differential equations", f"Version {__version__}", "Yuri Dimitrov", "MIT licence":
        assert 1 in full.pages_with(words)


def test_the_contents_and_the_bookmarks_give_the_page_of_each_heading(full):
    contents = letters("".join(full.pages[1 : full.start_of("How to read this book") - 1]))
    for title in "Before you start", BUCKET, "Exercises", "Problems on paper", ANSWERS, "Notation and terms":
        page = full.start_of(title)
        assert letters(f"{title} {page}") in contents
        assert page in full.pages_with(title)


def test_each_page_has_its_number_and_a_running_head(full):
    assert [page.split()[-1] for page in full.pages[1:]] == [str(n) for n in range(2, len(full.pages) + 1)]
    _, next_chapter = full.chapter(BUCKET)
    later_pages = full.pages[full.start_of(BUCKET) : next_chapter - 1]
    assert later_pages and all(page.startswith(f"04 {BUCKET}") for page in later_pages)


def test_each_part_opens_before_its_first_lesson(full):
    titles = [title for level, title, _ in full.bookmarks if level <= 1 and re.match(r"(I+|\d\d) ", title)]
    assert [title.split()[0] for title in titles] == ["I", "04", "05", "II", "08"]


def test_a_chapter_is_the_lesson_its_exercises_its_problems_and_its_answers(full):
    sections, _ = full.chapter(BUCKET)
    assert list(sections) == ["Check yourself", "Exercises", "Problems on paper", ANSWERS]


@pytest.mark.parametrize(
    ("name", "question", "answer"),
    [
        ("Answer 1", "Does the bucket overflow", "It never overflows"),
        ("Answer 2", "How high does the water stand", "It stands at the brim"),
        ("Answers to Check yourself", "Where does the water go", "1. Into the garden"),
    ],
)
def test_an_answer_is_at_the_end_of_its_chapter_with_pointers_both_ways(full, name, question, answer):
    sections, next_chapter = full.chapter(BUCKET)
    [asked] = full.pages_with(question)
    [answered] = full.pages_with(answer)
    assert asked <= sections["Exercises"] <= sections[ANSWERS] <= answered < next_chapter
    assert letters(full.text).index(letters("Mend the bucket")) < letters(full.text).index(letters(answer))
    assert answered in full.pages_with(f"{name} asked on page {asked} {answer}")
    [pointer] = full.pages_with(f"{name}: page {answered}")
    assert pointer - asked in (0, 1)


def test_every_answer_moves_and_every_other_fold_stays(full, tmp_path):
    titles = []
    for path in [sample_lesson.write(tmp_path), *ROOT.glob("notebooks/0[58]_*"), *ROOT.glob("notebooks/*.md")]:
        cells = nbformat.read(path, 4).cells if path.suffix == ".ipynb" else [{"source": path.read_text("utf-8")}]
        titles += [title for cell in cells for title in re.findall("<summary>(.*)</summary>", cell["source"])]
    folds = [title for title in titles if not title.startswith("Answer")]
    assert full.text.count("asked on page") == full.text.count("▸") == len(titles) - len(folds)
    assert all(full.pages_with(re.sub("</?code>", "", title)) for title in folds)
    assert full.pages_with("Why it leaks. Rust has eaten through the bottom.") == [full.start_of(BUCKET)]


def test_the_frame_that_answers_a_prediction_is_with_the_answer(full):
    sections, _ = full.chapter(BUCKET)
    assert max(full.pages_with("Explorer α = 0.50, holes = 4")) < sections[ANSWERS]
    assert min(full.pages_with("Explorer α = 0.50, holes = 0")) >= sections[ANSWERS]


def test_a_lesson_with_no_frames_keeps_its_stored_pictures(full):
    lessons = "".join(path.read_text("utf-8") for path in ROOT.glob("notebooks/0[58]_*"))
    settings = re.findall(r'"alt": ".*Shown for (.*?)\.[ "]', lessons)
    assert settings and all(full.pages_with(f"Explorer {each}") for each in settings)


def test_a_frame_is_the_one_that_its_caption_names(tmp_path, sample_choices):
    notebook = sample_lesson.write(tmp_path)
    frames = sample_lesson.stand_in_frames(tmp_path / "frames")
    text, answer = next(Album(tmp_path, {notebook: frames}).explorers(notebook))
    reds = [
        Image.open(tmp_path / file).convert("RGB").getpixel((0, 0))[0]
        for file in re.findall(r"\w+\.png", text + answer)
    ]
    assert reds == [20, 60, 0]  # α = 0.50 and 0.80 with four holes, then 0.50 with none


def test_a_frame_that_was_not_drawn_is_an_error(tmp_path, sample_choices):
    notebook = sample_lesson.write(tmp_path)
    frames = sample_lesson.stand_in_frames(tmp_path / "frames", sample_lesson.ALPHAS[:-1])
    with pytest.raises(SiteError, match="figures.toml asks for α = 0.99"):
        list(Album(tmp_path, {notebook: frames}).explorers(notebook))


def test_frames_are_chosen_for_every_explorer_and_no_other():
    chosen = tomllib.loads(CHOICES.read_text("utf-8"))
    for notebook in ROOT.glob("notebooks/*.ipynb"):
        explorers = chosen.pop(notebook.stem, {})
        assert set(explorers) == set(explorer_names(notebook))
        for name, places in explorers.items():
            assert set(places) <= {"text", "answer"}
            assert any("α" in settings for place in places.values() for settings in place), name
    assert not chosen


def test_pictures_keep_their_alt_text(full):
    def alts(element):
        size = pdfium.raw.FPDF_StructElement_GetAltText(element, buffer := ctypes.create_string_buffer(2000), 2000)
        yield buffer.raw[:size].decode("utf-16-le").rstrip("\0")
        for index in range(pdfium.raw.FPDF_StructElement_CountChildren(element)):
            if child := pdfium.raw.FPDF_StructElement_GetChildAtIndex(element, index):
                yield from alts(child)

    page = full.pdf[full.pages_with("Explorer α = 0.99")[0] - 1]
    tree = pdfium.raw.FPDF_StructTree_GetForPage(page)
    found = list(alts(pdfium.raw.FPDF_StructTree_GetChildAtIndex(tree, 0)))
    pdfium.raw.FPDF_StructTree_Close(tree)
    assert 'A "plot" [of] *$x$*. Shown for α = 0.99.' in found


def outside_the_margins(made_book):
    for number, page in enumerate(made_book.pdf, 1):
        width, height = page.get_size()
        for item in page.get_objects():
            left, bottom, right, top = item.get_bounds()
            if min(left, width - right) < MARGIN - OVERHANG or min(bottom, height - top) < MARGIN / 2:
                yield number


def test_nothing_is_outside_the_margins(full):
    assert not list(outside_the_margins(full))


def test_long_code_wide_maths_and_wide_tables_fit_and_lose_nothing(tmp_path):
    code = "total = " + " + ".join(f"v{n}" for n in range(20))
    formula = " + ".join(f"{n}x" for n in range(100, 120))
    table = "| a | b |\n|--|--|\n" + f"| {'many words ' * 20} | {'and more ' * 20} last |"
    wide = made(tmp_path, PAGES, notation=f"```python\n{code}\n```\n\n$${formula}$$\n\n{table}")
    assert not list(outside_the_margins(wide))
    assert wide.pages_with(code) and wide.pages_with("119") and wide.pages_with("and more last")
    assert wide.pages[-1].count("↪") == 1


def test_no_markup_or_plumbing_is_printed(full):
    markup = (
        r"\\[a-zA-Z]{2,}|\$\$|</?(?:details|summary)|:::|\]\(\.\./|@[a-z]+\b|Run this cell for|check\(\"|Your progress"
    )
    prose = re.sub(r'"[^"\n]*"', '"', full.text)  # the labels of plots are TeX, in strings
    assert not re.findall(markup, prose)
    assert "Your answer goes here" in full.text


def test_an_outside_link_can_be_read_on_paper(full):
    [page] = full.pages_with("A review on variable-order fractional differential equations")
    assert page in full.pages_with("https://doi.org/10.1515/fca-2019-0003")


def test_the_solutions_are_there_only_if_wanted(full, tmp_path):
    sample_lesson.write(tmp_path)
    bare = made(tmp_path, PAGES)
    for words in "Appendix: worked solutions", "These solutions are public", "Solutions about buckets":
        assert full.pages_with(words)
        assert not bare.pages_with(words)
    assert full.pages_with(f"worked solutions (page {full.start_of('Solutions about buckets')}) have marks for buckets")
    assert bare.pages_with("The worked solutions have marks for buckets")
    assert "BEGIN SOLUTION" not in full.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"So $\nosuchcommand x$.", r"(?s)notebooks/notation.md.*nosuchcommand"),
        (r"So $\frac{1}{$.", r"(?s)notebooks/notation.md.*frac"),
        (r"So \alpha is small.", "not between a pair of dollar signs"),
        ("So $ x + 1 $ is small.", "not between a pair of dollar signs"),
        ("So $x^2 is small.", "not between a pair of dollar signs"),
        (r"$\begin{array}{c|c} a & b \end{array}$", "An array with rules"),
        (r"$\begin{pmatrix} p \end{pmatrix} \begin{array}{c|c} a & b \end{array}$", "An array with rules"),
        ("A <kbd>key</kbd>.", "cannot print this HTML: <kbd>"),
        ("![A plot.](gone.png)", "gone.png, which is missing"),
        ("[Above](#no-such-heading)", "no-such-heading"),
        ("A 猫.", "猫"),
    ],
)
def test_what_cannot_be_printed_is_a_clear_failure(tmp_path, text, message):
    with pytest.raises(SiteError, match=message):
        made(tmp_path, PAGES, notation=text)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("tex", "typst"),
    [
        (r"\tfrac12 x", "tfrac(1, 2) x"),
        (r"h/2", r"h \/ 2"),
        (r"\bigl[x\Bigr)", r"big(\[, #120%) x big(\), #180%)"),
        (r"\bigl(x\bigr]", r"big(\(, #120%) x big(\], #120%)"),
        (r"\|x\| |y|", "doublebar x doublebar singlebar y singlebar"),
        (r"a\;b\!c", "a thick b backspace c"),
        (r"1{,}000", "1 thousands 000"),
        (r"\operatorname{erfc}(z)", r'op("erfc")\( z \)'),
        (r"\left(\begin{array}{c|c} a & b \\ \hline c & d \end{array}\right)", "#(vline: (1,), hline: (1,)), a"),
        (r"\left(\begin{array}{c c|c|c} a & b & c & d \end{array}\right)", "#(vline: (2,3,), hline: ()), a"),
        (r"\left(\begin{array}{cc} \hline a & b \\ \hline \end{array}\right)", "hline: (0,1,)), a, b)"),
        (r"\begin{pmatrix} p \end{pmatrix} \left[\begin{array}{c|c} a & b \end{array}\right]", "hline: ()), a, b)"),
        (r"\left\|x\right\|", "lr(bar.v.double x bar.v.double)"),
        (r"\bigl\lVert x", "big(doublebar, #120%) x"),
        (r"\Vert x", "doublebar x"),
        (r"\bigl\{x\bigr\}", r"big(\{, #120%) x big(\}, #120%)"),
        (r"\bigl. x \bigr|", "$x big(singlebar"),
        (r"\frac{\text{if\;so\!}}{\mbox{1{,}000}}", 'words("if so") / words("1,000")'),
        (r"{\rm d}x", "upright(d) x"),
        (r"a \\ b", "$a\\\nb$"),
        (r"x \tag{3}", 'words("(3)")'),
    ],
)
def test_maths_that_pandoc_alone_gets_wrong(tex, typst, tmp_path):
    converted = to_typst(f"${tex}$", "page.md", [])
    assert typst.replace(" ", "") in converted.replace(" ", "")
    shutil.copy(HERE / "book.typ", tmp_path)
    (tmp_path / "main.typ").write_text(f"{IMPORT}\n{converted}", "utf-8")
    assert make_pdf(tmp_path / "main.typ").startswith(b"%PDF")


def test_a_lecturers_own_lesson_may_have_maths_in_its_title_a_price_and_spaces_in_its_name(tmp_path):
    (tmp_path / "notebooks").mkdir()
    Image.new("RGB", (80, 40), "red").save(tmp_path / "notebooks/plot.png")
    text = [
        r"# 17 · Measure $\alpha$ well",
        "## Grünwald",
        r"![Saved as C:\plots.](plot.png)",
        "**Predict:** is it worth $5?",
        sample_lesson.fold("Answer", "It is."),
    ]
    lesson = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("\n\n".join(text))])
    nbformat.write(lesson, tmp_path / "notebooks/17_my own.ipynb")
    own = made(tmp_path, PAGES, notation="See [mine](17_my%20own.ipynb) and [this](17_my%20own.ipynb#gr%C3%BCnwald).")
    page = own.start_of("well")
    assert "Measure 𝛼 well" in own.pages[page - 1] and "worth $5?" in own.pages[page - 1]
    assert own.pages_with(f"Answer 1 asked on page {page}")
    assert own.pages_with(f"See mine and this (page {page})")


def test_a_link_may_name_the_title_of_its_page(tmp_path):
    own = made(tmp_path, PAGES, notation="Go [back](#notation).")
    assert own.pages_with(f"Go back (page {own.start_of('Notation')})")


def test_the_code_that_an_exercise_gives_is_printed_with_its_output(full):
    solution = nbformat.read(ROOT / "exercises/solutions/05_weight_bounds.ipynb", as_version=4)
    printed = {cell.metadata.get("nbgrader", {}).get("grade_id"): cell.get("outputs") for cell in solution.cells}
    assert full.pages_with(printed["given-5-4"][0].text)
    assert not full.pages_with(printed["check-5-4"][0].text)


def test_an_apostrophe_after_a_number_is_not_a_prime(full):
    assert "lesson 03’s bucket" in full.text
    assert not re.search(r"0\d′s", full.text)


def test_a_file_saved_on_windows_reads_like_a_clean_one(tmp_path):
    Image.new("RGB", (80, 40), "red").save(tmp_path / "plot.png")
    text = "# Title\n\n![On [0, 1].](plot.png)\n\n<details>\n<summary>Answer</summary>\n\nYes.\n\n</details>\n"
    (tmp_path / "clean.md").write_bytes(text.encode())
    (tmp_path / "windows.md").write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    clean, windows = (manuscript.read(tmp_path / name, Album(tmp_path, {})) for name in ("clean.md", "windows.md"))
    assert windows == clean
    assert (tmp_path / re.search(r"\w+\.png", clean)[0]).exists() and "plot.png" not in clean


def test_a_missing_package_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(book, "find_spec", lambda module: module != "pypandoc")
    assert book.missing_tools() == ["pypandoc_binary"]
    with pytest.raises(SiteError, match="needs pypandoc_binary"):
        book.build(tmp_path / "course.pdf", {}, solutions=True)
