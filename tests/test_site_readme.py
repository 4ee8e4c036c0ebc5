"""What the website and the book take from the README."""

import pytest

from tools.website import SiteError, readme

README = """# A course

## The lessons

Read [this](notebooks/03_c.ipynb) first.

### I. Easy

| [00 A](notebooks/00_a.ipynb) |

### II. Hard

| [02 B](notebooks/02_b.ipynb) |
| [03 C](notebooks/03_c.ipynb) |

## Credit (and more)

Ours.
"""


@pytest.mark.parametrize(
    "saved", [README.encode(), README.replace("\n", "\r\n").encode("utf-8-sig")], ids=["LF", "BOM"]
)
def test_a_part_runs_up_to_the_next_and_takes_lessons_that_are_not_listed(tmp_path, saved):
    (tmp_path / "README.md").write_bytes(saved)
    (tmp_path / "notebooks").mkdir()
    for name in "00_a", "01_new", "02_b", "03_c", "17_new", "scratch":
        (tmp_path / f"notebooks/{name}.ipynb").touch()
    found = [(part.number, part.title, [lesson.stem for lesson in part.lessons]) for part in readme.parts(tmp_path)]
    assert found == [("I", "Easy", ["00_a", "01_new"]), ("II", "Hard", ["02_b", "03_c", "17_new"])]
    assert readme.title(tmp_path) == "A course"
    assert readme.section(tmp_path, "Credit (and more)") == "\nOurs.\n"


@pytest.mark.parametrize(
    ("gone", "message"), [("## The lessons", "lacks the section 'The lessons'"), ("### ", "under headings such as")]
)
def test_what_the_readme_lacks_is_named(tmp_path, gone, message):
    (tmp_path / "README.md").write_text(README.replace(gone, ""), "utf-8")
    with pytest.raises(SiteError, match=message):
        readme.parts(tmp_path)
