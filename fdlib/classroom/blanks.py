"""Keep a cell valid Python when its solutions and hidden tests are taken out."""

import ast
import re
import warnings

from IPython.core.inputtransformer2 import TransformerManager

from fdlib.classroom.markers import SECRET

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


def breaks_when_blank(source: str) -> bool:
    """A syntax error that the whole cell has too does not count, as it may be meant as a puzzle."""
    return _compiles(source) and not _compiles(SECRET.sub("", source))


def _compiles(source: str) -> bool:
    body = re.sub(r"\A\s*%%.*", "", source)  # IPython would hide the body of a cell magic in a string
    try:
        with warnings.catch_warnings(action="ignore"):
            compile(TransformerManager().transform_cell(body), "cell", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    except SyntaxError:
        return False
    return True
