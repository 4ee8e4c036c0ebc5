import json
import re
import subprocess
import sys
from types import SimpleNamespace

import nbformat
import pytest
from lessons import ROOT, read

from fdlib import cli
from fdlib.classroom import CourseError, install_cell
from fdlib.classroom.folder import MANIFEST, lay_out

NAME = "exercises/01_a.ipynb"
WHEEL = "https://example.edu/fdlib-1.1.0-py3-none-any.whl"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "Zoë's course"


@pytest.fixture
def publish(tmp_path, folder):
    def run(text, **options):
        (tmp_path / "source" / "exercises").mkdir(parents=True, exist_ok=True)
        (tmp_path / "source" / NAME).write_bytes(text.encode())
        return "\n".join(lay_out(tmp_path / "source", folder, **options))

    return run


def contents(folder):
    return {path.name: path.read_text() for path in (folder / "exercises").iterdir()}


def is_content(path):
    return path.is_file() and ".ipynb_checkpoints" not in path.parts


def notebook(*sources):
    return nbformat.writes(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources]))


def sources(path):
    return [cell.source for cell in read(path).cells]


def run_and_save(path, typed=""):
    saved = read(path)
    saved.metadata["language_info"] = {"name": "python", "version": "3.13.1"}
    next(cell for cell in saved.cells if cell.cell_type == "code").outputs = [
        nbformat.v4.new_output("stream", text="mine")
    ]
    saved.cells.append(nbformat.v4.new_code_cell(typed))  # Shift+Enter in the last cell adds one
    nbformat.write(saved, path)


def test_untouched_files_are_refreshed_and_deleted_ones_restored(publish, folder):
    assert "1 added" in publish("one\n")
    assert "up to date" in publish("one\n")
    (folder / NAME).write_bytes(b"one\r\n")
    assert "1 refreshed" in publish("two")
    (folder / NAME).unlink()
    publish("two")
    assert contents(folder) == {"01_a.ipynb": "two"}


def test_no_update_costs_an_answer(publish, folder):
    publish("one")
    (folder / NAME).write_text("my answer")
    assert "up to date" in publish("one")
    assert "beside it: exercises/01_a.new.ipynb" in publish("two")
    assert "up to date" in publish("two")
    publish("three")
    assert contents(folder) == {"01_a.ipynb": "my answer", "01_a.new.ipynb": "three"}
    (folder / "exercises/01_a.new.ipynb").write_text("another answer")
    publish("four")
    assert contents(folder) == {
        "01_a.ipynb": "my answer",
        "01_a.new.ipynb": "another answer",
        "01_a.new2.ipynb": "four",
    }


@pytest.mark.parametrize("damage", ["", "{", "[]", '{"format": 1, "files": 3}', '{"format": "x"}'])
def test_a_damaged_record_overwrites_nothing(publish, folder, damage):
    publish("one")
    (folder / MANIFEST).write_text(damage)
    publish("two")
    assert contents(folder) == {"01_a.ipynb": "one", "01_a.new.ipynb": "two"}


def test_format_1_is_read_and_a_later_one_refused(publish, folder):
    publish("one")
    digest = "7692c3ad3540bb803c020b3aee66cd8887123234ea0c6e7143c0add73ff431ed"  # SHA-256 of "one"
    assert json.loads((folder / MANIFEST).read_text()) == {"format": 1, "files": {NAME: digest}}
    (folder / MANIFEST).write_text('{"format": 2}')
    with pytest.raises(CourseError, match="newer fdlib"):
        publish("two")
    assert contents(folder) == {"01_a.ipynb": "one"}


def test_init_lays_out_the_whole_course_from_any_folder(tmp_path):
    subprocess.run([sys.executable, "-m", "fdlib", "init", "my course"], cwd=tmp_path, check=True)
    for part in "notebooks", "exercises":
        copies, originals = (
            {path.relative_to(top): path.read_bytes() for path in (top / part).rglob("*.*") if is_content(path)}
            for top in (tmp_path / "my course", ROOT)
        )
        assert len(copies) >= 10 and copies == originals


def test_a_file_in_the_way_is_explained(tmp_path, capsys):
    (tmp_path / "taken").write_text("mine")
    assert cli.main(["init", str(tmp_path / "taken")]) == 1
    assert "is a file" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "name"), [(["--port", "9000"], "my-course"), (["here", "--port", "9000"], "here")]
)
def test_lab_passes_options_on_and_leaves_security_alone(arguments, name, tmp_path, monkeypatch):
    launched = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", launched.extend)
    cli.main(["lab", *arguments])
    assert launched[-2:] == ["--port", "9000"] and f"--ServerApp.root_dir={(tmp_path / name).resolve()}" in launched
    assert {option.partition("=")[0].split(".")[1] for option in launched[:-2]} == {
        "root_dir",
        "default_url",
        "app_settings_dir",
    }


def test_running_and_saving_is_not_an_edit(publish, folder):
    first = notebook("one")
    publish(first)
    run_and_save(folder / NAME)
    assert "up to date" in publish(first) and "mine" in (folder / NAME).read_text()
    assert "1 refreshed" in publish(second := notebook("two"))
    assert contents(folder) == {"01_a.ipynb": second}


def test_typing_is_an_edit_and_only_new_text_makes_a_twin(publish, folder):
    publish(notebook("one"))
    run_and_save(folder / NAME, "# my remark")
    mine = (folder / NAME).read_text()
    publish(notebook("one"))  # the same text, with other cell ids
    assert contents(folder) == {"01_a.ipynb": mine}
    publish(notebook("two"))
    run_and_save(folder / "exercises/01_a.new.ipynb")
    publish(third := notebook("three"))
    assert contents(folder) == {"01_a.ipynb": mine, "01_a.new.ipynb": third}


def test_the_twin_of_a_page_is_a_page(tmp_path, folder):
    (tmp_path / "notebooks").mkdir()
    (folder / "notebooks").mkdir(parents=True)
    (tmp_path / "notebooks/notation.md").write_text("new")
    (folder / "notebooks/notation.md").write_text("mine")
    lay_out(tmp_path, folder)
    pages = {path.name: path.read_text() for path in (folder / "notebooks").iterdir()}
    assert pages == {"notation.md": "mine", "notation.new.md": "new"}


def test_solutions_stay_out_until_they_are_asked_for(folder, monkeypatch):
    launched = []
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", launched.extend)
    solutions = folder / "exercises" / "solutions"
    cli.main(["lab", "--no-solutions", str(folder), "--port", "9000"])
    cli.main(["init", str(folder)])
    assert not solutions.exists() and "--no-solutions" not in launched and list(folder.glob("exercises/*.ipynb"))
    cli.main(["init", str(folder), "--with-solutions"])
    only_run, edited, *_ = sorted(solutions.glob("*.ipynb"))
    run_and_save(only_run)
    run_and_save(edited, "# my remark")
    cli.main(["init", str(folder), "--no-solutions"])
    assert list(solutions.iterdir()) == [edited]


def test_every_link_in_a_folder_leads_somewhere_with_or_without_solutions(folder):
    for solutions in True, False, True:
        assert len(lay_out(ROOT, folder, solutions=solutions)) == 1
        pages = {path: path.read_text("utf-8") for path in folder.rglob("*.*") if path.suffix in (".md", ".ipynb")}
        links = [path.parent / link for path in pages for link in re.findall(r"\]\(([\w./]+\.\w+)[)#]", pages[path])]
        assert [link for link in links if not link.exists()] == []
        assert any("solutions" in link.parts for link in links) == solutions
        assert any("Marking scheme." in text for text in pages.values()) == solutions
        assert any(folder.rglob("model_report.ipynb")) == solutions


@pytest.mark.parametrize("at_first", [True, False])
def test_an_edited_page_gets_a_twin_for_new_words_but_not_for_its_links(tmp_path, folder, at_first):
    name = "exercises/on_paper/01_a.md"
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / name).write_text("See the [answers](../solutions/on_paper/01_a.md).")
    lay_out(tmp_path, folder, solutions=at_first)
    (folder / name).write_text("mine")
    for solutions in not at_first, None, at_first:
        assert len(lay_out(tmp_path, folder, solutions=solutions)) == 1
        assert [path.read_text() for path in folder.rglob("*.md")] == ["mine"]
    (tmp_path / name).write_text("Corrected.")
    lay_out(tmp_path, folder, solutions=not at_first)
    pages = {path.name: path.read_text() for path in folder.rglob("*.md")}
    assert pages == {"01_a.md": "mine", "01_a.new.md": "Corrected."}


def test_the_originals_are_never_withdrawn(publish, tmp_path):
    publish("one")
    with pytest.raises(CourseError, match="originals"):
        lay_out(tmp_path / "source", tmp_path / "source", solutions=False)


@pytest.mark.parametrize("manifest_lost", [False, True])
def test_the_install_cell_survives_updates(publish, folder, manifest_lost):
    publish(notebook("one"), install_from=WHEEL)
    run_and_save(folder / NAME)
    if manifest_lost:
        (folder / MANIFEST).unlink()
        publish(notebook("one"))
    publish(notebook("two"))
    nbformat.validate(read(folder / NAME))
    first, second = sources(folder / NAME)
    assert (install_cell.address_in(first), second, list(contents(folder))) == (WHEEL, "two", ["01_a.ipynb"])


@pytest.mark.parametrize("missing", [False, True])
def test_the_install_cell_installs_only_what_is_missing(folder, monkeypatch, missing):
    assert cli.main(["init", str(folder), "--install-from", "https://example.edu/course.git"]) == 0
    (cell,) = {sources(path)[0] for path in folder.rglob("*.ipynb")}
    commands = []
    monkeypatch.setattr(
        "subprocess.run", lambda command, **_: commands.append(command) or SimpleNamespace(returncode=0)
    )
    monkeypatch.setattr("site.ENABLE_USER_SITE", False)
    if missing:
        monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    exec(cell, {})
    assert commands == [[sys.executable, "-m", "pip", "install", "git+https://example.edu/course.git"]] * missing


@pytest.mark.parametrize("address", ["fdlib", "fdlib==1.1", "", "missing.whl", "https://example.edu/a b.whl"])
def test_only_a_wheel_or_a_repository_is_installed_from(folder, address, capsys):
    assert cli.main(["init", str(folder), "--install-from", address]) == 1
    assert "URL of a wheel" in capsys.readouterr().err and not folder.exists()
