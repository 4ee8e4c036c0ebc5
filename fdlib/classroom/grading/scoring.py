"""Turn the events of one run into a mark, with its reason, for each question."""

import math
import re
from dataclasses import dataclass, field

from fdlib.classroom.cells import Cell
from fdlib.classroom.grading.keys import Key, Question, checked_in
from fdlib.classroom.grading.running import Event
from fdlib.classroom.grading.worker import Step


@dataclass
class Mark:
    score: float | None  # None until it is marked by hand
    message: str
    attempted: bool = True
    present: bool = True  # whether the notebook has this question at all
    faults: list[str] = field(default_factory=list)  # what went wrong in the cells that lead up to it
    answer: str = ""
    doubt: str = ""  # why the lecturer should look at it


def score(question: Question, key: Key, cells: list[Cell], steps: list[Step], events: list[Event]) -> Mark:
    answer = key.answer_to(question, cells)
    if question.by_hand:
        mark = Mark(None, "To be marked by hand.", attempted=bool(answer.strip()))
    elif question.exercise:
        mark = _from_check(question, cells, steps, events, has_answer=bool(answer))
    else:
        mark = _from_test(question, steps, events)
    mark.answer = answer
    if not question.exercise and not mark.score and key.is_as_released(question, answer):  # a check knows this itself
        mark.attempted = False
    return mark


def missing_packages(events: list[Event]) -> list[str]:
    messages = " ".join(" ".join(event.get("message", "").split()) for event in events)
    return sorted(set(re.findall(r"No module named '([\w.]+)'", messages)))


def faults(steps: list[Step], events: list[Event]) -> list[str]:
    """What went wrong in the student's own cells."""
    own = [event for event in events if event["kind"] in ("error", "stopped") and steps[event["step"]].cell]
    own.sort(key=lambda event: event["step"])
    return list(dict.fromkeys(_fault(steps[event["step"]], event) for event in own))[:20]


def given_fault(steps: list[Step], events: list[Event]) -> str:
    """The first error in the code that the students were given, as when its data file was not handed in."""
    given = [at for at, step in enumerate(steps) if not (step.cell or step.test or step.unless_checked)]
    return next((event["message"] for event in events if event["kind"] == "error" and event["step"] in given), "")


def _from_check(
    question: Question, cells: list[Cell], steps: list[Step], events: list[Event], has_answer: bool
) -> Mark:
    own = [event for event in events if event.get("exercise") == question.exercise]
    verdicts = {event["mark"]: _unwrapped(event["message"]) for event in own if event["kind"] == "verdict"}
    if "✓" in verdicts:
        return Mark(question.points, verdicts["✓"])
    places = [at for at, step in enumerate(steps) if question.exercise in checked_in(step.source)]
    in_theirs = [at for at in places if steps[at].cell]
    if not in_theirs and not has_answer and question.is_new:
        return _absent()  # any verdict was on something of theirs that happens to have the answer's name
    nearby = _leading_up_to(in_theirs, steps, events)
    stops = [event for event in own + nearby if event["kind"] == "stopped"]
    if hung := [event for event in own if event["kind"] == "stopped"]:
        mark = Mark(0, f"The check of your answer {hung[0]['message']}.")
    elif "✗" in verdicts:
        mark = Mark(0, verdicts["✗"])
    elif verdicts:
        mark = Mark(0, "Not attempted.", attempted=bool(nearby))
    elif in_theirs:
        mark = Mark(0, "The check could not run.")
    else:
        mark = _absent()
    mark.faults = faults(steps, [event for event in nearby if event not in hung])
    if stops:
        mark.doubt = "had to be stopped"
    elif any(re.search(rf"(?m)^✓ {re.escape(question.exercise or '')} ", cell.printed) for cell in cells):
        mark.doubt = "shows ✓ in the saved notebook, but not when it is run afresh"
    return mark


def _absent() -> Mark:
    return Mark(0, "Neither the answer nor its check is in the notebook.", attempted=False, present=False)


def _from_test(question: Question, steps: list[Step], events: list[Event]) -> Mark:
    marks = [Mark(0, "The tests were not reached.", doubt="was not reached")]
    for at in (at for at, step in enumerate(steps) if step.test == question.key):
        own = {event["kind"]: event for event in events if event["step"] == at}
        if "stopped" in own:
            mark = Mark(0, f"A test of your answer {own['stopped']['message']}.", doubt="had to be stopped")
        elif "tested" not in own:
            continue
        elif not own["tested"]["success"]:
            cause = own.get("error", {}).get("message", "an error")
            mark = Mark(0, f"A test failed with {cause}", attempted=not cause.startswith("NotImplementedError"))
        elif (value := own["tested"]["value"]) is not None and not 0 <= value < math.inf:
            cause = f"gave {value:g}, which is not a number of points"
            mark = Mark(0, f"The tests {cause}.", doubt=cause)
        elif value is not None and value < question.points:
            mark = Mark(value, f"The tests gave {value:g} of {question.points:g} points.")
        else:
            return Mark(question.points, "The tests passed.")
        mark.faults = faults(steps, _leading_up_to([at], steps, events))
        marks.insert(0, mark)
    return max(marks, key=lambda mark: mark.score or 0)


def _leading_up_to(places: list[int], steps: list[Step], events: list[Event]) -> list[Event]:
    """The errors and stops in these steps, and in those since the check before each."""
    ends = [at for at, step in enumerate(steps) if step.test or (step.cell and checked_in(step.source))]
    spans = [range(max((end for end in ends if end < place), default=-1) + 1, place + 1) for place in places]
    failures = [event for event in events if event["kind"] in ("error", "stopped")]
    return [event for event in failures if any(event["step"] in span for span in spans)]


def _fault(step: Step, event: Event) -> str:
    place = f"Cell {step.cell}" + (f", line {event['line']}" if event["line"] else "")
    return f"{place}: {event['message']}"


def _unwrapped(message: str) -> str:
    return re.sub(r"^[✓✗○] \S+ ", "", message).replace("\n  ", "\n").strip()
