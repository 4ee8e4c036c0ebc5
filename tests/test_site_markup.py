"""Telling a price from maths that was not set."""

import pytest

from tools.website.markup import raw_maths


@pytest.mark.parametrize(
    "words", ["$5", "It is $5.", "$1,200.50 a year", "($3k)", "US$40, or $2M?", "$5-$10", "$5–10", "$12/hour"]
)
def test_a_price_is_not_maths(words):
    assert raw_maths(words) == []


@pytest.mark.parametrize(
    "words",
    ["$x", "x$", "$5$", "$$5", "$25x", "$0.55h", "$2^n", "$1 - x", "$1/h", "$2(a)", r"$2\pi", r"\(x\)", "$5 for $y"],
)
def test_maths_that_was_not_set_is_found(words):
    assert raw_maths(f"So {words} here.")
