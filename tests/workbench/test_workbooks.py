"""What a workbook shows on the screen is what is read."""

import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.styles import Font

from trophic_core.parameters import ParameterError
from trophic_core.workbench._chain_table import read_chain
from trophic_core.workbench._reading import read_grids

ROWS = [
    ["level", "stock", "input", "c", "q", "r"],
    ["Moss", 70, 500, 2, 0.5, 0.5],
    ["Vole", 6, 40, 2, 0.5, 0.5],
    ["Owl", 1, 3, 2, 0.5, 0.5],
]


@pytest.fixture
def written(tmp_path):
    """The table as XlsxWriter saves it, after `change(book, sheet)`."""

    def written(change=None, rows=ROWS, name="a.xlsx"):
        with xlsxwriter.Workbook(tmp_path / name) as book:
            sheet = book.add_worksheet("Tundra")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if change:
                change(book, sheet)
        return tmp_path / name

    return written


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in content for content in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content.replace(old, new))
    return path


def understood(path):
    names, chain, reading = read_chain(path)
    return names, chain, reading.warnings


SAME = {
    "merged down": lambda _, sheet: sheet.merge_range("D2:D4", 2),
    "merged across and down": lambda _, sheet: sheet.merge_range("E2:F4", 0.5),
    "a formula with its value": lambda _, sheet: sheet.write_formula("B3", "=2*3", None, 6),
    "a unit in the format": lambda b, s: s.write("B3", 6, b.add_format({"num_format": '0 "days"'})),
    "bold digits": lambda b, s: s.write_rich_string("B2", "7", b.add_format({"bold": 1}), "0"),
    "an escaped line break": lambda _, sheet: sheet.write("B1", "stock\r\n(g)"),
    "a second sheet": lambda book, _: book.add_worksheet().write_row(0, 0, ROWS[0]),
    "a sheet with like headings": lambda b, _: b.add_worksheet().write_row(
        0, 0, ["biomass", "intake", 2004]
    ),
    "a hidden empty row": lambda _, sheet: sheet.set_row(7, None, None, {"hidden": True}),
}


@pytest.mark.parametrize("form", SAME)
def test_these_workbooks_give_the_plain_result(written, form):
    assert understood(written(SAME[form])) == understood(written(name="plain.xlsx"))


def test_a_title_and_headings_may_be_merged(written):
    def merge(_, sheet):
        sheet.merge_range("A1:F1", "stock")
        sheet.merge_range("A2:A3", "level")

    rows = [[], ROWS[0], ["", "g", "g/d"], *ROWS[1:]]
    assert understood(written(merge, rows)) == understood(written(name="plain.xlsx"))


def test_a_vast_merged_range_costs_nothing(written):
    path = rewritten(written(SAME["merged down"]), b"D2:D4", b"F2:XFD1048576")
    assert read_grids(path)[0].rows[3].cells[199] == 0.5


def test_strict_open_xml_is_read(written):
    path = written()
    for old, new in (
        (b"spreadsheetml/2006/main", b"spreadsheetml/main"),
        (b"officeDocument/2006/relationships", b"officeDocument/relationships"),
    ):
        rewritten(path, b"schemas.openxmlformats.org/" + old, b"purl.oclc.org/ooxml/" + new)
    assert understood(path) == understood(written(name="plain.xlsx"))


def test_escapes_are_decoded_once(written):
    path = written(lambda _, sheet: sheet.write_column("A2", ["Reindeer\rmoss", "a_x000D_b"]))
    assert read_chain(path)[0] == ["Reindeer moss", "a_x000D_b", "Owl"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda _, s: s.set_row(3, None, None, {"hidden": True}), "The hidden row 4 was used"),
        (lambda _, s: s.set_column("D:E", None, None, {"hidden": 1}), "hidden columns D and E"),
        (lambda b, s: s.write("A4", "Owl", b.add_format({"font_strikeout": 1})), "struck-through"),
        (lambda b, s: (b.set_calc_mode("manual"), s.write("B3", "=2*3", None, 6)), "out of date"),
        (lambda _, s: s.write(1, 300, 5), "Only the first 200 columns"),
    ],
)
def test_what_the_user_may_not_see_is_a_warning(written, change, message):
    names, chain, (warning,) = understood(written(change))
    assert (names, chain) == understood(written(name="plain.xlsx"))[:2] and message in warning


def marked(**font):
    return lambda book, sheet: sheet.write_rich_string("B2", "70", book.add_format(font), "1")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda _, sheet: sheet.write("E3", "=1/2"), "row 3, column q: .* never calculated"),
        (marked(font_script=1), "row 2, column stock: '70¹' .* footnote mark"),
        (marked(font_script=2), "row 2, column stock: '70₁' is not a number"),
        (marked(font_strikeout=True), "row 2, column stock: .* is not a number"),
        (lambda b, s: s.write("D2", 45413, b.add_format({"num_format": "d.m"})), "but a date"),
    ],
)
def test_a_cell_that_only_looks_like_a_number_is_refused(written, change, message):
    with pytest.raises(ParameterError, match=message):
        read_chain(written(change))


def test_a_formula_that_a_spreadsheet_calculated_may_be_zero(written):
    path = written(lambda _, sheet: sheet.write("E3", "=1-1"))
    assert read_chain(rewritten(path, b' fullCalcOnLoad="1"', b""))[1].q == (0.5, 0, 0.5)


def test_a_formula_without_a_value_is_not_one_that_gives_empty_text(written):
    def stored(cell):
        path = written(lambda _, sheet: sheet.write("D3", "=1+1"))
        rewritten(path, b' fullCalcOnLoad="1"', b"")
        return rewritten(path, b'"D3"><f>1+1</f><v>0</v>', b'"D3" t="str"><f>1+1</f>' + cell)

    assert read_chain(stored(b"<v></v>"))[1].c == (2, 1, 2)
    with pytest.raises(ParameterError, match="never calculated"):
        read_chain(stored(b""))


def test_openpyxl_writes_the_same_table(written, tmp_path):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.active.merge_cells("E2:E4")
    book.active["A2"].font = Font(strike=False)
    book.save(tmp_path / "b.xlsx")
    assert understood(tmp_path / "b.xlsx") == understood(written())


def test_xml_entities_are_refused(written):
    path = rewritten(written(), b"<sst ", b'<!DOCTYPE sst [<!ENTITY a "b">]><sst ')
    with pytest.raises(ParameterError, match=re.escape("not a readable xlsx workbook")):
        read_chain(path)
