"""Finds the calculations in a text, and checks them as a reader would."""

import re
from fractions import Fraction

import pytest

NUMBER = r"\d(?:,?\d)*(?:\.\d+)?(?:e-\d+)?(?:/\d+)?"
_OPERAND = rf"\(?{NUMBER}\)?(?: steps?)?"
_CALCULATION = re.compile(rf"({_OPERAND}(?: [+−×÷] {_OPERAND})+) ([=≈]) ({NUMBER})")


def read(text):
    return float(Fraction(text.replace(",", "")))


def check_calculations(text):
    """With '=' a calculation must hold exactly. Returns the number of calculations."""
    found = _CALCULATION.findall(text)
    for left, sign, right in found:
        numbers = [read(each) for each in re.findall(NUMBER, left)]
        formula = re.sub(NUMBER, "{!r}", re.sub(" steps?", "", left)).format(*numbers)
        value = eval(formula.translate(str.maketrans("−×÷", "-*/")))
        # A difference of rounded numbers is only as precise as they are.
        slack = 1e-3 * max(numbers) if sign == "≈" and "−" in left else 1e-12
        assert value == pytest.approx(read(right), rel=1e-8 if sign == "=" else 3e-3, abs=slack), (
            text
        )
    return len(found)
