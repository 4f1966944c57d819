"""Numbers as reports and the terminal write them."""

from __future__ import annotations


def figures(value: float | None, digits: int = 4) -> str:
    """A number to so many significant digits, without an exponent if it is large."""
    if value is None:
        return "-"
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value + 0.0:.{digits}g}"


def percent(value: float | None, form: str = ".2%") -> str:
    return "-" if value is None else format(value, form)
