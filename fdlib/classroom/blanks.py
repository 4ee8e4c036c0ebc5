"""Keep a cell valid Python when its solutions and hidden tests are taken out."""

import ast
import re
import warnings

from IPython.core.inputtransformer2 import TransformerManager

SECRET = re.compile(r"(?ms)^[^\n]*BEGIN (SOLUTION|HIDDEN TESTS).*?END \1[^\n]*")
MARKER_WORDS = r"(BEGIN|END)[ _]*(SOLUTIONS?|HIDDEN[ _]*TESTS?)\b"
# A remark may follow a marker. But in small letters, "# Begin solution by ..." is an ordinary comment.
LIKE_A_MARKER = re.compile(rf"(?m)^[# \t]*({MARKER_WORDS}.*|(?i:{MARKER_WORDS})[# \t]*([:(-].*)?)$")
INDENT_OF_CODE = re.compile(r"(?m)^[ \t]+(?=[^#\s])")


def fill_empty_blocks(source: str) -> str:
    """Put ``pass`` after each secret part whose removal would leave a block with no statement."""
    for secret in reversed(list(SECRET.finditer(source))):
        before = source[: secret.start()]
        after = source[secret.end() :]
        indent = INDENT_OF_CODE.search(secret[0])
        rest = SECRET.sub("", after)
        if indent and not _compiles(before + rest) and _compiles(f"{before}{indent[0]}pass{rest}"):
            source = f"{before}{secret[0]}\n{indent[0]}pass{after}"
    return source


def fault_when_blank(source: str) -> str | None:
    """Why the cell cannot be handed out. A syntax error that the whole cell has too may be meant, as a puzzle."""
    blank = SECRET.sub("", source)
    if stray := LIKE_A_MARKER.search(blank):
        return (
            f"has {stray[0].strip()!r}, which hides nothing. "
            "Pair BEGIN SOLUTION with END SOLUTION, and BEGIN HIDDEN TESTS with END HIDDEN TESTS, in capitals."
        )
    if _compiles(source) and not _compiles(blank):
        return "would be a syntax error for the students. Move its BEGIN and END lines to enclose whole statements."
    return None


def _compiles(source: str) -> bool:
    body = re.sub(r"\A\s*%%.*", "", source)  # IPython would hide the body of a cell magic in a string
    try:
        with warnings.catch_warnings(action="ignore"):
            compile(TransformerManager().transform_cell(body), "cell", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    except SyntaxError:
        return False
    return True
