"""No format can bring in more cells than the limit."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from trophic_core.parameters import ParameterError
from trophic_core.workbench import webs
from trophic_core.workbench._reading import Limits, read_grid, read_grids

SMALL = Limits(cells=600)
GROUPS = '<EwEModel><Table Name="EcopathGroup" Columns="a">{}</Table></EwEModel>'
SCOR = "Bay\n2 1\nKelp\nMud\n1 5.0\n2 3.0\n-1\n"


@pytest.mark.parametrize("row", ["1,2,3", '"a",2,"3,5"', "1;2,5;3", "1 2 3", '"a\nb",2,3'])
def test_text_is_read_up_to_the_limit_and_no_further(tmp_path, row):
    path = tmp_path / "table.csv"
    path.write_text(f"{row}\n" * 200)
    assert len(read_grid(path, limits=SMALL).rows) == 200
    path.write_text(f"{row}\n" * 201)
    with pytest.raises(ParameterError, match="limit of 600 cells"):
        read_grid(path, limits=SMALL)


def test_empty_rows_of_separators_are_not_counted(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("1,2,3\n" + ",,\n" * 500)
    assert len(read_grid(path, limits=SMALL).rows) == 1


@pytest.mark.parametrize(
    "fill",
    [
        lambda sheet: [sheet.write_row(row, 0, range(20)) for row in range(20)],
        lambda sheet: sheet.write_column(0, 99, range(4)),
        lambda sheet: [sheet.merge_range(row, 0, row, 99, "wide") for row in range(4)],
    ],
    ids=["full", "sparse", "merged"],
)
def test_a_workbooks_cells_are_counted_over_its_sheets(tmp_path, fill):
    for sheets in (1, 2):
        with xlsxwriter.Workbook(tmp_path / f"{sheets}.xlsx") as book:
            for _ in range(sheets):
                fill(book.add_worksheet())
    assert len(read_grids(tmp_path / "1.xlsx", limits=SMALL)) == 1
    with pytest.raises(ParameterError, match="limit of 600 cells"):
        read_grids(tmp_path / "2.xlsx", limits=SMALL)


def test_a_frames_cells_are_counted():
    with pytest.raises(ParameterError, match="limit of 600 cells"):
        read_grid(pd.DataFrame(np.ones((31, 20))), limits=SMALL)


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        (lambda: ("0.1," * 99 + "0.1\n") * 21_000, "2,000,000 cells"),
        (lambda: '"a",' + "0.1," * 2_100_000, "2,000,000 cells"),
        (lambda: "0.1\n" * 2_100_000, "2,000,000 cells"),
        (lambda: GROUPS.format("<Row/>" * 2_100_000), "2,000,000 cells"),
        (lambda: GROUPS.format("<Row>" + "0.1," * 2_100_000 + "</Row>"), "2,000,000 cells"),
        (lambda: SCOR + "1 2 0.5\n" * 1_000_000, "100000 rows"),
    ],
    ids=["csv", "one row", "one column", "xml elements", "xml values", "scor"],
)
def test_too_large_a_web_is_refused_before_its_cells_are_made(tmp_path, content, limit):
    path = tmp_path / "web.txt"
    path.write_text(content())
    tracemalloc.start()
    try:
        with pytest.raises(ParameterError, match=f"limit of {limit}"):
            webs.read(path)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 90e6  # The cells themselves would take over 120 MB.
