"""Files as people save them give the clean file's result, or a message that names the cause."""

import datetime
import zipfile

import openpyxl
import pytest

from trophic_core.parameters import ParameterError
from trophic_core.workbench import _chain_table
from trophic_core.workbench._reading._numbers import readings

CLEAN = """level,stock,input,metmort,cropping,c,q,r
Végétation,1250.5,64000,57600,0,2.5,1,0.75
Lièvre,830,6400,5730,30,1,0.4,0.5
Lynx,96.25,640,600,40,1,1,1
"""
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
LINES = CLEAN.splitlines()


def read_chain(path):
    names, chain, reading = _chain_table.read_chain(path)
    return names, chain, list(reading.warnings)


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "ma chaîne.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_chain(path)

    return read


def cells():
    header, *rows = (line.split(",") for line in LINES)
    return [header, *([name, *map(float, numbers)] for name, *numbers in rows)]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_the_clean_file(read):
    names, chain, warnings = read(CLEAN)
    assert (names, warnings) == (["Végétation", "Lièvre", "Lynx"], [])
    assert (chain.stock, chain.r) == ((1250.5, 830, 96.25), (0.75, 0.5, 1))


SAME = {
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": EUROPEAN,
    "quoted decimal commas": "\n".join(f'"{x}"'.replace(";", '","') for x in EUROPEAN.split()),
    "grouped by points": EUROPEAN.replace("64000", "64.000").replace("1250", "1.250"),
    "grouped by commas": CLEAN.replace("64000", '"64,000"'),
    "grouped by spaces": EUROPEAN.replace("64000", "64\u202f000"),
    "notation": CLEAN.replace("64000", "6.4E+04").replace("0.75", "75%").replace("0.4", ".4"),
    "title": f'"Stock, input and level\nsep=,\n,,,\n{CLEAN}',
    "gaps and notes": CLEAN.replace("\n", "\n\n,,,,,,,\n# checked\n"),
    "padding": CLEAN.replace(",", " , ").replace("Lynx", '"Lynx"'),
    "headings": CLEAN.replace("level,stock,input,metmort", "LEVEL,Stock (kJ/m²),Input,Met Mort"),
    "extra columns": "\n".join(f'x,{line},"a, b\nc",' for line in LINES),
    "spaces": CLEAN.replace(",", "  "),
    "NumPy's header": "# " + CLEAN,
    "a note that lists columns": "# level,stock,input,metmort,cropping,c,q,r,year\n" + CLEAN,
    "a quotation mark in a note": CLEAN.replace("Lynx", '# nets,"5 inch\n"Lynx"'),
    "a footnote": CLEAN + "Source: our survey,,,,,,,\n* Estimated",
    "remarks": EUROPEAN.replace("0,75", "0,75;a guess"),
    "powers of ten": CLEAN.replace("64000", "6.4×10⁴").replace(",6400", ",6.4 x 10^3"),
    "on its side": "\n".join(map(",".join, zip(*(line.split(",") for line in LINES), strict=True))),
    "reordered": "\n".join(",".join(line.split(",")[::-1]) for line in LINES),
    **{
        f"missing as {word!r}": CLEAN.replace("57600,0", f"{word},{word}")
        for word in ("", "NA", "n/a", "NaN", "NULL", "–", ".")
    },
}


@pytest.mark.parametrize("form", SAME)
def test_other_forms_give_the_same_chain(read, form):
    assert read(SAME[form]) == read(CLEAN)


REFUSED = [
    (CLEAN.replace("stock", "stok"), "row 1: the column stock is missing; is it 'stok'"),
    (CLEAN.replace(",q,", ",R,"), "row 1: the column r appears more than once"),
    ("Title\n\n" + CLEAN.replace("830", "lots"), "row 5, column stock: 'lots' is not a number"),
    (CLEAN.replace("830", "NaN"), "row 3, column stock: 'NaN' is not a number"),
    (CLEAN.replace("830", "1e999"), "row 3, column stock: must be in"),
    (CLEAN.replace("830", "-830"), "row 3, column stock: must be in .* not -830"),
    (CLEAN.replace("830", ""), "row 3, column stock: the cell is empty"),
    (CLEAN.replace("Lynx", "Lièvre"), "row 4, column level: 'Lièvre' appears twice"),
    (CLEAN.replace("Lynx", "x" * 201), "row 4, column level: longer than the limit"),
    (CLEAN.replace("96.25", "96,25"), "row 4: expected 8 cells, found 9"),
    (CLEAN.replace("830,", ""), "row 3: expected 8 cells, found 7"),
    (CLEAN.replace("Lièvre", '"Lièvre'), "row 3: a quotation mark is not closed"),
    ("level;stock;input\nA;1.250;9", "row 2, column stock: '1.250' is ambiguous"),
    ('level,stock,input\nA,"1,250",9', "could be 1.25 or 1250"),
    ('level,stock,input,cropping\nA,1,9,"-1,250"', "could be -1.25 or -1250"),
    ("level;stock;input;c\nA;1,250;9.5;0,5", "is ambiguous"),
    (CLEAN.replace("5730", "5000"), "row 3, .* Lièvre do not balance: its input is 730 more"),
    ("level,stock,input\nA,1,10\nB,1,25", "row 2, .* A do not balance: .* take 15 more"),
    (CLEAN + "Total,1,1,1,1,1,1,1", "row 5, column level: remove the row of totals"),
    (LINES[0], "no rows under the header"),
    ("", "the file is empty"),
    ("\n".join(LINES[1:]), "no header"),
    (bytes(range(256)), "not text"),
    (b"\xd0\xcf\x11\xe0 and so on", "an old or encrypted Excel file"),
    (b"PK\x03\x04 cut short", "not a readable xlsx"),
    ("level,stock,input\n" + "A,1,1\n" * 101, "limit of 100 rows"),
    (CLEAN + "# a note\n" * 5001, "limit of 5000 rows"),
    (CLEAN + "\n" * 2_000_000, "limit of 2 MB"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[m for _, m in REFUSED])
def test_bad_files_are_refused_in_one_line(read, content, message):
    with pytest.raises(ParameterError, match=f"ma chaîne.csv: .*{message}") as refusal:
        read(content)
    assert "\n" not in str(refusal.value)


def test_three_decimals_in_a_plain_csv_are_decimals(read):
    assert read("level,stock,input\nA,1.250,9")[1].stock == (1.25,)


@pytest.mark.parametrize(
    "text", ["1,2,3", "1.2.3", "12 34", "-", ".", "e5", "1_000", "inf", "5 kg"]
)
def test_near_numbers_are_not_numbers(text):
    assert readings(text) == {}


def test_rounding_is_absorbed_up_to_its_limit(read):
    # 6400, 30 and 640 may be off by 50, 0.5 and 5, and a three-digit metmort by 5.
    assert read(CLEAN.replace("5730", "5790")) == read(CLEAN)
    with pytest.raises(ParameterError, match=r"61 less .* at most 60\.5"):
        read(CLEAN.replace("5730", "5791"))


def test_a_misspelt_optional_column_is_pointed_out(read):
    _, chain, warnings = read("level,stock,input,croping\nA,1,9,2")
    assert chain.cropping == (0,) and "'croping' was ignored" in warnings[0]


def test_another_code_page_is_pointed_out(read):
    text = CLEAN.replace("Végétation", "Ряска").replace("Lièvre", "Карп")
    assert "read as Windows-1252" in read(text.encode("cp1251"))[2][0]
    assert read(text)[2] == read(text.encode("utf-16"))[2] == []


def test_a_workbook_gives_the_same_chain(read, tmp_path):
    rows = cells()
    rows[1][1] = "1250,5"
    table = [["A title"], [], *([None, *row] for row in rows)]
    path = workbook(tmp_path / "a.xlsx", notes=[["level", "its name"]], data=table)
    assert read_chain(path) == read(CLEAN)


@pytest.mark.parametrize("value", ["=1+1", True, datetime.date(2020, 5, 1), "#DIV/0!"])
def test_workbook_cells_that_are_not_numbers_are_refused(tmp_path, value):
    rows = cells()
    rows[2][5] = value
    with pytest.raises(ParameterError, match=r"row 3, column c: .* is not a number"):
        read_chain(workbook(tmp_path / "a.xlsx", data=rows))


def test_two_tables_in_a_workbook_are_ambiguous(tmp_path):
    with pytest.raises(ParameterError, match="'north' and 'south' both hold"):
        read_chain(workbook(tmp_path / "a.xlsx", north=cells(), south=cells()))


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path):
    path = workbook(tmp_path / "a.xlsx", data=cells())
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("filler", bytes(11_000_000))
    with pytest.raises(ParameterError, match="limit of 10 MB"):
        read_chain(path)


def test_a_very_long_worksheet_is_refused(tmp_path):
    rows = [*cells(), *[[]] * 5000, ["Far below"]]
    with pytest.raises(ParameterError, match="limit of 5000 rows"):
        read_chain(workbook(tmp_path / "a.xlsx", data=rows))
