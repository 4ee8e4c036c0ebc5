"""The ``fdlib`` command."""

import argparse
import io
import sys
from dataclasses import fields
from datetime import datetime
from pathlib import Path

import fdlib
from fdlib.classroom import CourseError, course_root
from fdlib.classroom.folder import lay_out
from fdlib.classroom.install_cell import checked_address

DEFAULT_FOLDER = "my-course"
SOLUTION_FLAGS = "--no-solutions", "--with-solutions"


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name that the console cannot show must not stop the work
    for_jupyter: list[str] = []
    if arguments[:1] == ["lab"] and not {"-h", "--help"} & set(arguments):
        # Split by hand, as argparse would take the 9000 of "--port 9000" for the folder.
        flags = [argument for argument in arguments if argument in SOLUTION_FLAGS]
        others = [argument for argument in arguments if argument not in SOLUTION_FLAGS]
        ours = 2 if others[1:] and not others[1].startswith("-") else 1
        arguments, for_jupyter = others[:ours] + flags, others[ours:]
    options = _parser().parse_args(arguments)
    try:
        folder = options.folder.expanduser().resolve()
        if options.install_from is not None:
            options.install_from = checked_address(options.install_from)
        if options.command in ("release", "grade"):
            _instruct(options, folder)
            return 0
        print(*lay_out(course_root(), folder, options.with_solutions, options.install_from), sep="\n", flush=True)
    except (CourseError, OSError) as error:
        print(f"fdlib {options.command}: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(f"\nfdlib {options.command} was interrupted. Run it again to finish.", file=sys.stderr)
        return 130
    if options.command == "lab":
        _open_lab(folder, for_jupyter)
    return 0


def _open_lab(folder: Path, arguments: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    settings = {
        "--ServerApp.root_dir": folder,
        "--LabApp.default_url": "/lab/tree/notebooks/00_start_here.ipynb",
        # Wraps long lines of code, and opens the Markdown pages typeset. A student's own settings still win.
        "--LabApp.app_settings_dir": Path(__file__).parent / "classroom" / "lab_settings",
    }
    given = {argument.partition("=")[0] for argument in arguments}
    LabApp.launch_instance([f"{key}={value}" for key, value in settings.items() if key not in given] + arguments)


def _instruct(options: argparse.Namespace, folder: Path) -> None:
    from fdlib.classroom.release import choose_solutions, release

    options.solutions = options.solutions or course_root() / "exercises" / "solutions"
    if options.command == "release":
        release(choose_solutions(options.solutions, options.lessons), folder, options.install_from)
        print(f"The student versions are in {folder}.")
        return
    try:
        from fdlib.classroom.grading.command import Options, grade
    except ModuleNotFoundError as error:
        raise CourseError(f'Grading needs {error.name}. In the clone, run: pip install -e ".[instructor]"') from error
    print(*grade(folder, Options(**{each.name: getattr(options, each.name) for each in fields(Options)})), sep="\n")


def _deadline(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text + " 23:59:59" * (len(text) == len("2027-03-01")))
    except ValueError:
        raise argparse.ArgumentTypeError(f'write it like "2027-03-01 17:00"; got {text!r}') from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fdlib", description="A course on fractional differential equations.")
    parser.add_argument("--version", action="version", version=fdlib.__version__)
    parser.set_defaults(install_from=None, with_solutions=None)
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    init = command("init", "Lay the course out in a folder, or update it. Nothing that you typed is overwritten.")
    init.add_argument("folder", type=Path)
    lab = command("lab", "Do the same, then open JupyterLab. Further options go to JupyterLab.")
    lab.add_argument("folder", type=Path, nargs="?", default=Path(DEFAULT_FOLDER), help=f"default: {DEFAULT_FOLDER}")
    release = command("release", "Write student versions of the exercises into a folder.")
    release.add_argument("folder", type=Path)
    grade = command("grade", "Grade submissions to a CSV file. This runs the students' code with your rights.")
    grade.add_argument("folder", type=Path, help="a platform's zip file or its folder, or one entry for each student")
    grade.add_argument("--output", type=Path, default=Path("grades.csv"), help="default: grades.csv")
    grade.add_argument("--timeout", type=int, default=30, help="seconds allowed for one statement (default: 30)")
    grade.add_argument("--jobs", type=int, metavar="N", help="notebooks run at once (default: one a core, at most 8)")
    grade.add_argument("--due", type=_deadline, metavar="TIME", help="Blackboard attempts after this are late")
    grade.add_argument("--gradebook", type=Path, metavar="FILE", help="a platform's export, to copy and fill in")
    grade.add_argument("--column", metavar="NAME", help="the column of that gradebook to fill")
    grade.add_argument("--scale", action="store_true", help="scale the totals to that column's maximum")
    grade.add_argument("--out-of", type=float, metavar="POINTS", help="scale the totals to this maximum instead")
    grade.add_argument("--teams", type=Path, metavar="FILE", help="a table of students and teams, who share their mark")
    grade.add_argument("--comments", action="store_true", help="put a one-line result in Moodle's Feedback comments")
    for each in release, grade:
        each.add_argument("--lessons", type=int, nargs="+", metavar="N", help="only these lessons")
        each.add_argument("--solutions", type=Path, metavar="FOLDER", help="your own solution notebooks")
    for each in init, lab:
        without, restore = SOLUTION_FLAGS
        choice = each.add_mutually_exclusive_group()
        leave_out = "leave the worked solutions out, in later updates too"
        choice.add_argument(without, dest="with_solutions", action="store_const", const=False, help=leave_out)
        choice.add_argument(restore, dest="with_solutions", action="store_const", const=True, help="put them back")
    for each in init, release:
        purpose = "add a first cell that installs the course from this wheel or git URL, if it is missing"
        each.add_argument("--install-from", metavar="URL", help=purpose)
    return parser
