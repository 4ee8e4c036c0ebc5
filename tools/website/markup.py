"""Find maths that was left as TeX in the words of a built page or slide."""

import re

# $5, $1,200.50 or $3k, if it does not go on as a formula would: $5x, $2^n or $1 - x. A range and a rate are prices too.
PRICE = re.compile(r"\$(\d++(?:[.,]\d++)*+[kM]?)(?=-\$?\d|/[a-z]{2}|(?![\w^({]| *[-+*/=<>]))")
TEX = re.compile(r".{0,30}(?:\$|\\[a-zA-Z(\[]).{0,30}")


def raw_maths(words: str) -> list[str]:
    """Each dollar sign that starts no price, and each TeX command, with the words around it."""
    return TEX.findall(PRICE.sub(r"\1", words))
