"""nbgrader's BEGIN and END lines, which enclose what students must not see, and the lines that were meant as such."""

import re
from difflib import get_close_matches

SECRETS = ("SOLUTION", "HIDDEN TESTS", "MARK SCHEME")
SIDES = ("BEGIN", "START", "END")
LEAST_LIKENESS = 0.8  # of a mistyped word to the right one: about one letter in five may be wrong

BETWEEN_WORDS = re.compile(r"[\s_]+|\b-\b")
# A remark may follow a marker. But in small letters, "# Begin solution by ..." is an ordinary comment.
IN_CAPITALS = re.compile(r"[#=<!* -]*(?P<side>[A-Z]+) (?P<secret>[A-Z]+( [A-Z]+)?)\b(?! ?=[^=]).*")
IN_SMALL_LETTERS = re.compile(r"(?i) ?[#=]+ ?(?P<side>[a-z]+) (?P<secret>[a-z ]+)[#=. ]*([:(-].*)?")
REMARK_OR_BLANK = re.compile(r"\s*(#.*)?")


def region(*secrets: str) -> str:
    """A pattern for the lines from a BEGIN to its END."""
    return rf"(?ms)^[^\n]*BEGIN ({'|'.join(secrets)}).*?END \1[^\n]*"


SOLUTION = re.compile(region("SOLUTION"))
SECRET = re.compile(region(*SECRETS))


def stray_marker(source: str) -> str | None:
    """The first line that looks like a marker, but is mistyped or has no partner."""
    return next((line.strip() for line in SECRET.sub("", source).splitlines() if _side(line)), None)


def failed_secret(source: str) -> str | None:
    """The first of two stray markers that enclose more than comments. Round a true secret, they are only a guide."""
    return next(filter(None, map(_opening_of_a_pair, SECRET.split(source))), None)


def _opening_of_a_pair(text: str) -> str | None:
    opening = None
    encloses_text = False
    for line in text.splitlines():
        side = _side(line)
        if side == "END" and encloses_text:
            return opening
        if side:
            opening = line.strip() if side != "END" else None
            encloses_text = False
        elif opening and not REMARK_OR_BLANK.fullmatch(line):
            encloses_text = True
    return None


def _side(line: str) -> str | None:
    """One of ``SIDES``, if the line is close to a marker."""
    line = BETWEEN_WORDS.sub(" ", line)
    words = IN_CAPITALS.fullmatch(line) or IN_SMALL_LETTERS.fullmatch(line)
    if not words:
        return None
    secret = words["secret"].upper().strip()
    before_a_remark = secret.split(" ")[0] if words.re is IN_CAPITALS else secret
    if not (_closest(secret, SECRETS) or _closest(before_a_remark, SECRETS)):
        return None
    return _closest(words["side"].upper(), SIDES)


def _closest(word: str, choices: tuple[str, ...]) -> str | None:
    return next(iter(get_close_matches(word, choices, cutoff=LEAST_LIKENESS)), None)
