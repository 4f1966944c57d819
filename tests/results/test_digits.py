"""Growing tables are written by a kernel, which must give Python's own text."""

import io

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fewall.case.schema import Units
from fewall.results.rows import Rows
from fewall.storage.digits import number_lines
from fewall.storage.tables import GrowingTable, csv_text


def test_numbers_of_every_size_have_pythons_digits():
    random, tens = np.random.default_rng(0), 10.0 ** np.arange(-89, 89)
    carried = [9.9999999996, 99999.999999, 0.000099999999996, 9999999999.7, 1200, 0.5, 0]
    spread = random.normal(size=5000) * 10.0 ** random.integers(-30, 30, 5000)
    for value in np.concatenate([spread, tens, np.nextafter(tens, 0), carried]):
        assert number_lines(np.array([value, value]), np.array([False, False])) == f"{value:.10g},{value:.10g}\n"


@given(st.lists(st.tuples(st.floats() | st.just(1.0000000005), st.text('a%s,"=-1\n'), st.floats(-1e6, 1e6))))
def test_a_growing_table_has_the_text_of_a_whole_one(rows):
    table = Rows({"a": "", "name": "text", "b": ""}, Units(length="mm", force="kN", stress="MPa"))
    GrowingTable(table, file := io.BytesIO())
    table.extend({name: [row[k] for row in rows] for k, name in enumerate(table.scales)})
    assert file.getvalue().decode() == csv_text(table.rows)
