"""Writes numbers as `%.10g` does, many at a time."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from fewall.arrays import Bools, Floats
from fewall.jit import kernel

DIGITS, WIDEST = 10, 18  # significant ones; and the bytes of a number with its comma
RANGE = 90  # of decimal exponents
POWERS = np.array([float(f"1e{k}") for k in range(-RANGE - DIGITS, RANGE + 2 * DIGITS)])
UNIT = RANGE + DIGITS  # where 1 is among them
DOUBT = 1e-5  # of the last digit: so near a half, round-off could decide which way it goes
ZERO, POINT, MINUS, PLUS, EXPONENT, COMMA, NEWLINE, PERCENT, STRING = b"0.-+e,\n%s"


@kernel
def write_numbers(values: Floats, is_text: Bools, powers: Floats, text: NDArray[np.uint8]) -> int:
    """Rows of as many cells as `is_text` has, with `%s` for each of those. Returns the length of the `text`, or −1 if
    a number is out of range or its last digit is in doubt."""
    end = column = 0
    for value in values:
        size = abs(value)
        if is_text[column]:
            text[end], text[end + 1] = PERCENT, STRING
            end += 2
        elif size == 0.0:
            text[end] = ZERO
            end += 1
        elif not powers[UNIT - RANGE] < size < powers[UNIT + RANGE]:
            return -1
        else:
            exponent = math.floor((math.frexp(size)[1] - 1) * math.log10(2.0))
            exponent += size >= powers[UNIT + exponent + 1]
            scaled = size * powers[UNIT + DIGITS - 1 - exponent]
            whole, count = int(scaled + 0.5), DIGITS
            if abs(scaled - whole) > 0.5 - DOUBT:
                return -1
            if whole == 10**DIGITS:
                whole, exponent = whole // 10, exponent + 1
            plain = -4 <= exponent < DIGITS
            before = max(exponent, 0) + 1 if plain else 1  # digits before the point
            while count > before and whole % 10 == 0:
                whole, count = whole // 10, count - 1
            count -= min(exponent, 0) if plain else 0
            text[end] = MINUS
            start = end + (value < 0.0)
            text[start + before], end = POINT, start + count + (count > before)
            for k in range(count - 1, -1, -1):
                text[start + k + (k >= before)], whole = ZERO + whole % 10, whole // 10
            if not plain:
                text[end], text[end + 1] = EXPONENT, MINUS if exponent < 0 else PLUS
                text[end + 2], text[end + 3] = ZERO + abs(exponent) // 10, ZERO + abs(exponent) % 10
                end += 4
        column = column + 1 if column + 1 < len(is_text) else 0
        text[end] = COMMA if column else NEWLINE
        end += 1
    return end


def number_lines(values: Floats, is_text: Bools) -> str | None:
    """See `write_numbers`. None if it gives up. A zero has no sign."""
    text = np.empty(WIDEST * len(values), np.uint8)
    end = write_numbers(values, is_text, POWERS, text)
    return None if end < 0 else str(text.data[:end], "ascii")
