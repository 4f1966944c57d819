"""Histories as Excel saves them."""

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from walls import case

import fewall

ROWS = [["Ensayo del muro M1"], [], ["Tiempo", "Desplazamiento"], ["s", "cm"], [0, 0], [1, 0.25], [], [2, -1.125]]


def write(path, *sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name in sheets:
        sheet = book.create_sheet(name)
        for row in ROWS:
            sheet.append(row)
    book.save(path)
    return book


def reversals(history):
    return fewall.load_case(case(stages=[{"type": "cyclic", "history": str(history)}])).stages[0].displacements


def test_a_workbook_with_a_title_units_and_blank_rows(tmp_path):
    write(tmp_path / "h.xlsx", "Hoja1")
    assert reversals(tmp_path / "h.xlsx") == [2.5, -11.25]


def test_one_of_several_sheets_must_be_named(tmp_path):
    write(tmp_path / "h.xlsx", "M1", "M2")
    with pytest.raises(fewall.CaseError, match=r"as in h.xlsx#M1"):
        reversals(tmp_path / "h.xlsx")
    assert reversals(tmp_path / "h.xlsx#M2") == [2.5, -11.25]


def test_cells_shown_as_percentages_are_not_guessed_at(tmp_path):
    book = write(tmp_path / "h.xlsx", "Hoja1")
    book.active["B3"], book.active["B4"], book.active["B6"].number_format = "Deriva", "%", "0.00%"
    book.save(tmp_path / "h.xlsx")
    with pytest.raises(fewall.CaseError, match="100 times what they hold"):
        reversals(tmp_path / "h.xlsx")


@given(st.integers(0, 4900), st.binary(max_size=3))
def test_a_damaged_workbook_is_read_or_refused_without_a_traceback(tmp_path, at, noise):
    write(path := tmp_path / "h.xlsx", "Hoja1")
    path.write_bytes(path.read_bytes()[:at] + noise + path.read_bytes()[at + 2 :])
    try:
        assert reversals(path) == [2.5, -11.25]
    except fewall.CaseError as error:
        assert "h.xlsx" in str(error)
