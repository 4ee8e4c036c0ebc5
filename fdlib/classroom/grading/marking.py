"""Mark one student: run their notebooks, choose among the versions, and say what was chosen."""

from pathlib import Path

from fdlib.classroom import CourseError
from fdlib.classroom.cells import typed_digest
from fdlib.classroom.grading.keys import Key, Question
from fdlib.classroom.grading.planning import plan
from fdlib.classroom.grading.platforms import HandIn
from fdlib.classroom.grading.results import Result, listed
from fdlib.classroom.grading.running import Runner
from fdlib.classroom.grading.scoring import Mark, faults, given_fault, missing_packages, score
from fdlib.classroom.grading.versions import Sorter, Version

VERSIONS = 10  # of one lesson: the longest are run
CROWD = 3  # so many notebooks of one lesson may be several students' work
BLANKS_OF_A_SHEET = 3  # any more are the whole course, in folders of other names


class Marker:
    def __init__(self, keys: list[Key], wanted: list[Key], runner: Runner) -> None:
        self.runner = runner
        self._wanted = wanted
        self._sorter = Sorter(keys, wanted)

    def mark(self, hand_in: HandIn, folder: Path) -> Result:
        result = Result(hand_in)
        try:
            versions = self._sorter.find_versions(result, folder)
            for key in self._wanted:
                self._mark_lesson(result, key, [version for version in versions if key in version.keys])
        except Exception as error:  # one hand-in must not stop the class
            cause = error if isinstance(error, CourseError) else repr(error)
            result.note(f"grading stopped here, so mark the rest by hand: {cause}", look=True)
        if len(result.left_blank) > BLANKS_OF_A_SHEET:
            result.left_blank.clear()
        return result

    def _mark_lesson(self, result: Result, key: Key, versions: list[Version]) -> None:
        shelved = [v for v in versions if v.quotes_solutions and "solutions" in v.name.split("/")[:-1]]
        if shelved:
            result.note("the worked solutions came along in their folder, and were not graded", shelved == versions)
        versions = [version for version in versions if version not in shelved]
        if not versions:
            return
        latest = _latest_attempt(result, key, versions)
        own = self._run_own(key, latest)
        chosen = max(own, key=lambda version: version.work(key), default=latest[0])
        marks = {question: chosen.marks.get(question) or _blank(question, key, chosen) for question in key.questions}
        _note_choice(result, chosen, latest)
        _compare(result, marks, [version for version in own if version is not chosen])
        result.marks |= marks
        result.graded[key.lesson] = chosen.name
        self._compare_attempts(result, key, [version for version in versions if version not in latest])
        _note_faults(result, chosen, marks)
        # A stray check of another lesson's exercise does not make that lesson part of the assignment.
        is_whole = sum(mark.present for mark in marks.values()) > len(marks) / 2
        if any(mark.score or (mark.attempted and is_whole) for mark in marks.values()):
            result.worked_on.add(key.lesson)
        elif is_whole and chosen.path.parent.name != "exercises":
            result.left_blank.add(key.lesson)

    def _compare_attempts(self, result: Result, key: Key, earlier: list[Version]) -> None:
        """Point out a last attempt that is worse than an earlier one, as the wrong file may have been sent."""
        points = sum(result.marks[question].score or 0 for question in key.questions)
        if points < sum(question.points for question in key.questions):
            best = max(self._run_own(key, earlier), key=lambda version: version.points(key), default=None)
            if best and best.points(key) > points:
                contrast = f"{points:g} in the latest attempt, but {best.points(key):g} in that made at {best.attempt}"
                result.note(f"{key.lesson} earns {contrast}", look=True)
                result.worked_on.add(key.lesson)

    def _run_own(self, key: Key, versions: list[Version]) -> list[Version]:
        """Run all but duplicates and untouched blanks. Return the student's own work, or failing that, all that ran."""
        distinct = {(v.path.parent, typed_digest(v.cells)): v for v in reversed(versions) if not v.is_stock}
        tried = sorted(distinct.values(), key=lambda version: -len(version.code))[:VERSIONS]
        for version in tried:
            self._run(version)
        return [version for version in tried if not version.is_worked_copy and version.attempted(key)] or tried

    def _run(self, version: Version) -> None:
        if version.marks:
            return  # it holds several lessons
        steps = plan(version.cells, version.keys)
        events = self.runner.run(steps, version.files, version.path)
        version.missing = missing_packages(events)
        version.faults = faults(steps, events)
        version.given_fault = given_fault(steps, events)
        for key in version.keys:
            version.marks |= {
                question: score(question, key, version.cells, steps, events) for question in key.questions
            }


def _blank(question: Question, key: Key, version: Version) -> Mark:
    return Mark(0, "Not attempted.", attempted=False, present=bool(key.copies(question.position, version.cells)))


def _latest_attempt(result: Result, key: Key, versions: list[Version]) -> list[Version]:
    latest = max(version.attempt for version in versions)
    attempts = result.hand_in.attempts
    if latest != max(attempts):
        result.note(f"took {key.lesson} from the attempt made at {latest}, as no later one holds it", look=True)
    elif len(attempts) > 1:
        result.note(f"graded the latest of {len(attempts)} attempts, made at {latest}")
    return [version for version in versions if version.attempt == latest]


def _note_choice(result: Result, chosen: Version, versions: list[Version]) -> None:
    typed_in = [version.name for version in versions if not version.is_stock]
    if others := [version.name for version in versions if version is not chosen]:
        # Without a platform's word for it, even two may be different students'.
        is_doubtful = len(typed_in) >= CROWD or (len(typed_in) > 1 and not result.hand_in.platform)
        result.note(f"graded {chosen.name}, which has the most work, and not {listed(others)}", is_doubtful)
    if len(typed_in) >= CROWD:
        result.crowded = typed_in
    for version in versions:
        if version.quotes_solutions:
            verb = "is a copy of" if version.is_worked_copy else "has cells copied from"
            result.note(f"{version.name} {verb} the worked solutions", look=True)


def _note_faults(result: Result, chosen: Version, marks: dict[Question, Mark]) -> None:
    if chosen.faults:
        result.faults[chosen.name] = chosen.faults
    is_short = any(mark.score == 0 and mark.attempted for mark in marks.values())
    if chosen.given_fault:
        result.note(f"the given code of {chosen.name} failed with {chosen.given_fault}", look=is_short)
    if chosen.missing:
        names = ", ".join(chosen.missing)
        result.note(f"{chosen.name} imports {names}, which the grader's Python lacks", look=is_short)


def _compare(result: Result, marks: dict[Question, Mark], others: list[Version]) -> None:
    """Take in the parts of a lesson that is split between files, and point out where another version did better."""
    for other in others:
        for question, mark in marks.items():
            theirs = other.marks[question]
            earns_more = (theirs.score or 0) > (mark.score or 0)
            if not mark.present and (earns_more or theirs.present):
                marks[question] = theirs
                result.note(f"took {question.label} from {other.name}")
            elif earns_more:
                result.note(f"{question.label} earns more in {other.name}", look=True)
