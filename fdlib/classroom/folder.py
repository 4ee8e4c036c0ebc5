"""Lay out or update a student's course folder. Nothing that the student typed is ever overwritten."""

import contextlib
import hashlib
import itertools
import json
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from fdlib.classroom import CourseError, install_cell
from fdlib.classroom.cells import first_release, read_cells, released_notebooks, typed_digest
from fdlib.classroom.files import write_whole
from fdlib.classroom.links import unlink_solutions

MANIFEST = ".fdlib-course.json"
FORMAT = 1
SOLUTIONS = "exercises/solutions"
COURSE = [
    "notebooks/[0-9][0-9]_*.ipynb",
    "exercises/[0-9][0-9]_*.ipynb",
    f"{SOLUTIONS}/[0-9][0-9]_*.ipynb",
    "notebooks/*.md",
    "exercises/on_paper/*.md",
    "exercises/on_paper/*.png",
    "exercises/projects/*.md",
    f"{SOLUTIONS}/on_paper/*.md",
    f"{SOLUTIONS}/projects/*.md",
    f"{SOLUTIONS}/projects/*.ipynb",
    f"{SOLUTIONS}/own_sheet/*.ipynb",
]


@dataclass
class Manifest:
    """What was last delivered to a folder. Only ``format`` and ``files`` are in every manifest."""

    files: dict[str, str] = field(default_factory=dict)  # the digest of each whole file
    cells: dict[str, str] = field(default_factory=dict)  # the digest of what is typed in each notebook
    no_solutions: bool = False
    install_from: str | None = None

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        try:
            saved = json.loads((folder / MANIFEST).read_bytes())
            if saved["format"] > FORMAT:
                raise CourseError(f"{folder} was laid out by a newer fdlib. Update fdlib; nothing was changed.")
            files = dict(saved["files"])
            released = {digests["file"]: digests["cells"] for digests in first_release().values()}
            cells = {name: released[digest] for name, digest in files.items() if digest in released}
            cells |= saved.get("cells", {})
            return cls(files, cells, bool(saved.get("no_solutions")), saved.get("install_from"))
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            return cls()  # with no record, a file that matches no known version counts as the student's work

    def write(self, folder: Path) -> None:
        saved = {"format": FORMAT, "files": self.files} | {key: value for key, value in vars(self).items() if value}
        write_whole(folder / MANIFEST, json.dumps(saved, indent=1).encode())

    def record(self, name: str, content: bytes) -> None:
        self.files[name] = _digest(content)
        if typed := _typed(content):
            self.cells[name] = typed

    def had_the_same_text(self, name: str, original: bytes) -> bool:
        """Whether the last delivery differs at most in a notebook's outputs, or in a page's links to solutions."""
        if name in self.cells:
            return self.cells[name] == _typed(original)
        return self.files.get(name) in (_digest(original), _digest(unlink_solutions(original)))

    def holds_no_work(self, name: str, present: bytes, new: bytes) -> bool:
        if _digest(present) in (self.files.get(name), _digest(new)):
            return True
        typed = _typed(present)
        if typed is None:
            return False
        return typed in (self.cells.get(name), _typed(new)) or released_notebooks().get(typed) == name


def lay_out(source: Path, folder: Path, solutions: bool | None = None, install_from: str | None = None) -> list[str]:
    """Bring ``folder`` up to date with the course in ``source``, and return a report. Options are remembered."""
    if folder.exists() and not folder.is_dir():
        raise CourseError(f"{folder} is a file. Name a folder for the course.")
    manifest = Manifest.read(folder)
    manifest.install_from = install_from or manifest.install_from
    if solutions is not None:
        manifest.no_solutions = not solutions
    if folder.resolve() == source.resolve() and (manifest.no_solutions or manifest.install_from):
        raise CourseError(f"{folder} holds the course's originals. Name another folder.")
    added, refreshed, report = 0, 0, []
    for original in course_files(source):
        name, content = original.relative_to(source).as_posix(), original.read_bytes()
        target = folder / name
        if manifest.no_solutions and name.startswith(SOLUTIONS):
            report += _withdraw(folder, name, content, manifest) if solutions is False else []
            continue
        if manifest.no_solutions and original.suffix == ".md":
            content = unlink_solutions(content)
        present = target.read_bytes() if target.exists() else None
        address = install_from or _address_in(present) or manifest.install_from
        if address and original.suffix == ".ipynb":
            content = install_cell.add_to(content, address)
        if present is None:
            write_whole(target, content)
            added += 1
        elif _digest(content) in (_digest(present), manifest.files.get(name)):
            pass  # nothing is new, so the student keeps their own outputs too
        elif manifest.holds_no_work(name, present, content):
            write_whole(target, content)
            refreshed += 1
        elif not manifest.had_the_same_text(name, original.read_bytes()):
            beside = _free_name(folder, name, content, manifest)
            write_whole(folder / beside, content)
            manifest.record(beside, content)
            report.append(f"Kept your {name}. The new version is beside it: {beside}")
        manifest.record(name, content)
    manifest.write(folder)
    changes = f"{added} added, {refreshed} refreshed" if added or refreshed or report else "up to date"
    without = ", without the worked solutions" if manifest.no_solutions else ""
    return [f"Your course is in {folder} ({changes}){without}.", *report]


def course_files(source: Path) -> list[Path]:
    return [path for pattern in COURSE for path in sorted(source.glob(pattern)) if not path.name.startswith(".")]


def _withdraw(folder: Path, name: str, content: bytes, manifest: Manifest) -> list[str]:
    """Remove a solution, and any newer version beside it, unless the student typed in it."""
    report = []
    shelf = (folder / name).parent
    for path in sorted(shelf.glob(f"{PurePosixPath(name).stem}.*")):
        delivered = path.relative_to(folder).as_posix()
        if manifest.holds_no_work(delivered, path.read_bytes(), content):
            path.unlink()
        else:
            report.append(f"Kept {delivered}, because you changed it.")
    for emptied in shelf, folder / SOLUTIONS:
        with contextlib.suppress(OSError):  # it goes once it is empty
            emptied.rmdir()
    return report


def _free_name(folder: Path, name: str, content: bytes, manifest: Manifest) -> str:
    """The first of x.new.ipynb, x.new2.ipynb, … that holds none of the student's work."""
    path = PurePosixPath(name)
    names = (str(path.with_stem(f"{path.stem}.new{count if count > 1 else ''}")) for count in itertools.count(1))
    return next(
        beside
        for beside in names
        if not (folder / beside).exists() or manifest.holds_no_work(beside, (folder / beside).read_bytes(), content)
    )


def _address_in(content: bytes | None) -> str | None:
    addresses = (install_cell.address_in(cell.source) for cell in read_cells(content or b"") or [])
    return next(filter(None, addresses), None)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()  # Git on Windows may change line ends


def _typed(content: bytes) -> str | None:
    cells = read_cells(content)
    return None if cells is None else typed_digest(cells)
