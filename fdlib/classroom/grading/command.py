"""``fdlib grade``: check the options, mark the class in parallel, and write the results."""

import math
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from fdlib.classroom import CourseError
from fdlib.classroom.files import write_whole
from fdlib.classroom.grading import assignment, reports
from fdlib.classroom.grading.archives import unused
from fdlib.classroom.grading.downloads import HOW_TO_ARRANGE, find_hand_ins
from fdlib.classroom.grading.gradebook import Gradebook
from fdlib.classroom.grading.keys import Key, Question
from fdlib.classroom.grading.marking import Marker
from fdlib.classroom.grading.pages import write_pages
from fdlib.classroom.grading.platforms import HandIn
from fdlib.classroom.grading.results import Result, listed
from fdlib.classroom.grading.returning import write_feedback_zip
from fdlib.classroom.grading.running import Runner
from fdlib.classroom.release import choose_solutions, find_solutions


@dataclass(frozen=True)
class Options:
    solutions: Path
    lessons: list[int] | None
    output: Path
    timeout: int
    jobs: int | None
    due: datetime | None
    gradebook: Path | None
    column: str | None
    scale: bool
    out_of: float | None
    teams: Path | None
    comments: bool


def grade(download: Path, options: Options) -> list[str]:
    """Write the marks, the feedback and the filled gradebook, and return the summary. No file is overwritten."""
    _check(options)
    gradebook = _open_gradebook(options)
    chosen = choose_solutions(options.solutions, options.lessons)
    keys = [Key(path) for path in find_solutions(options.solutions).values()]
    wanted = [key for key in keys if key.path in chosen]
    with ExitStack() as stack:
        hand_ins, remarks = find_hand_ins(download, options.due, stack, [key.lesson for key in keys])
        results = _mark_all(hand_ins, Marker(keys, wanted, Runner(options.timeout)), options.jobs)
    _check_class(download, results, options)
    assigned = wanted if options.lessons else assignment.lessons_handed_in(wanted, results, remarks)
    columns = reports.column_names(assignment.questions_set(assigned, results, remarks))
    for result in results:
        assignment.complete(result, columns)
    if gradebook:
        gradebook.note_lateness(hand_ins)
    return [*reports.summary(results, columns), "", *remarks, *_write(results, columns, gradebook, options)]


def _write(
    results: list[Result], columns: dict[Question, str], gradebook: Gradebook | None, options: Options
) -> list[str]:
    output = unused(options.output)  # another run may have taken the name meanwhile
    write_whole(output, reports.marks_file(results, columns))
    pages = unused(output.with_name(f"{output.stem}-feedback"))
    write_pages(results, columns, pages)
    written = [f"The marks are in {output}.", f"The feedback pages are in {pages}."]
    written += write_feedback_zip(results, columns, output.with_name(f"{pages.name}.zip"))
    if not gradebook or not options.gradebook:
        return written
    content, report = gradebook.filled(
        results,
        out_of=sum(question.points for question in columns),
        scale_to=options.out_of or (gradebook.maximum if options.scale else None),
        comments=[reports.comment(result, columns) for result in results] if options.comments else None,
    )
    upload = unused(output.with_name(f"{output.stem}-upload{options.gradebook.suffix}"))
    write_whole(upload, content)
    return [*report, *written, f"The gradebook to upload is {upload}."]


def _check(options: Options) -> None:
    """Find every mistake in the options before the long run."""
    if options.timeout < 1:
        raise CourseError(f"--timeout must be at least 1 second; got {options.timeout}.")
    if options.jobs is not None and options.jobs < 1:
        raise CourseError(f"--jobs must be at least 1; got {options.jobs}.")
    if options.output.exists():
        raise CourseError(f"{options.output} exists. Move it, or name another file with --output.")
    if not options.output.parent.is_dir():
        raise CourseError(f"The folder for {options.output} does not exist.")
    if not os.access(options.output.parent, os.W_OK):
        raise CourseError(f"You may not write in the folder for {options.output}.")
    if options.out_of is not None and not 0 < options.out_of < math.inf:
        raise CourseError(f"--out-of must be a positive number; got {options.out_of:g}.")


def _open_gradebook(options: Options) -> Gradebook | None:
    if not options.gradebook:
        if options.column or options.scale or options.out_of or options.teams or options.comments:
            raise CourseError(
                "--column, --scale, --out-of, --teams and --comments need --gradebook, the platform's export."
            )
        return None
    name = options.gradebook.name
    gradebook = Gradebook(options.gradebook, options.column, options.teams)
    if options.scale and not (gradebook.maximum or options.out_of):
        raise CourseError(f"{name} does not say what the column is out of. Give that number with --out-of.")
    if options.comments and gradebook.comment_column is None:
        raise CourseError(
            f"{name} has no column 'Feedback comments'. Moodle's grading worksheet has, if they are switched on."
        )
    return gradebook


def _check_class(download: Path, results: list[Result], options: Options) -> None:
    """Refuse to write marks for a download that cannot have been understood."""
    if not any(result.marks for result in results):
        causes = [
            f"\n  {result.hand_in.label}: {doubt}"
            for result in results
            for doubt in result.doubts or [assignment.nothing_found(result)]
        ]
        raise CourseError(
            f"{download} holds no exercise notebooks{' for these lessons' * bool(options.lessons)}. "
            "Name the platform's download, or give each student a folder or a file in it. "
            f"Your own questions need --solutions.{''.join(causes[:10])}"
        )
    only, *others = (result for result in results if result.marks)
    if only.crowded and not only.hand_in.platform and not others:
        raise CourseError(
            f"{only.hand_in.name} has {len(only.crowded)} notebooks of one lesson, and their names do not show whether "
            f"they are one student's or several: {listed(only.crowded)}. {HOW_TO_ARRANGE}"
        )


def _mark_all(hand_ins: list[HandIn], marker: Marker, jobs: int | None) -> list[Result]:
    def mark(hand_in: HandIn) -> Result:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            return marker.mark(hand_in, Path(folder))

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    pool = ThreadPoolExecutor(jobs or min(cores, 8))
    try:
        futures = [pool.submit(mark, hand_in) for hand_in in hand_ins]
        pending = set(futures)
        while pending:
            finished, pending = wait(pending, timeout=0.5)  # without a timeout, Windows would not notice Ctrl+C
            _show_progress(len(futures) - len(pending), len(futures), bool(finished))
        return [future.result() for future in futures]
    finally:
        marker.runner.cancelled.set()
        pool.shutdown(cancel_futures=True)


def _show_progress(done: int, total: int, changed: bool) -> None:
    bar = f"Grading [{'#' * (30 * done // total):.<30}] {done}/{total}"
    if sys.stderr.isatty():
        print(f"\r{bar}", end="\n" * (done == total), file=sys.stderr, flush=True)
    elif changed:
        print(bar, file=sys.stderr, flush=True)
