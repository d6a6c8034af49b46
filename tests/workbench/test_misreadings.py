"""Ordinary text tables that invite a wrong reading give the right one, a warning or a refusal."""

import os
import re
import threading

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trophic_core import workbench
from trophic_core.parameters import ParameterError
from trophic_core.workbench._chain_table import read_chain
from trophic_core.workbench._reading import Column, Limits, is_missing_code, read_grid, read_table

NAMES, STOCKS, INPUTS = ["Moss", "Vole"], (70, 6), (500, 40)
FRAME = pd.DataFrame({"level": NAMES, "stock": STOCKS, "input": INPUTS})


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return saved


def with_column(heading, first, second):
    return f"level;stock;input;{heading}\nMoss;70;500;{first}\nVole;6;40;{second}\n"


def doubts(reading):
    """The warnings, but for the one on defaults."""
    return [warning for warning in reading.warnings if "a default was assumed" not in warning]


PLAIN = {
    "a line break in a heading": 'id;"a\nb";level;stock;input\nx;y;Moss;70;500\nx;y;Vole;6;40',
    "a line break before a unit": 'level,"stock\n(g)","input\n(g/d)"\nMoss,70,500\nVole,6,40',
    "notes with separators": "level;stock;input\n# seen; 2004\nMoss;70;500\n;# or more\nVole;6;40",
    "write.csv": '"","stock","input"\n"Moss",70,500\n"Vole",6,40',
    "write.csv, numbered": '"","level","stock","input"\n"1","Moss",70,500\n"2","Vole",6,40',
    "write.csv, read again": "X,stock,input\nMoss,70,500\nVole,6,40",
    "write.table": '"stock" "input"\n"Moss" 70 500\n"Vole" 6 40',
    "write.table, a subset": "level\tstock\tinput\n3\tMoss\t70\t500\n7\tVole\t6\t40",
    "write.table, name last": "stock,input,level\n1,70,500,Moss\n2,6,40,Vole",
    "R's dots": "ï..level,stock..g.m2.,input.g.m2.yr.\nMoss,70,500\nVole,6,40",
    "units without brackets": "level,stock_g_m2,input g/m2/yr\nMoss,70,500\nVole,6,40",
    "full-width brackets": "level,stock（g）,input\nMoss,70,500\nVole,6,40",
    "nested brackets": "level,stock [g],input (g/(m2 d))\nMoss,70,500\nVole,6,40",
    "footnotes on headings": "level,stock¹,input (g/d)*\nMoss,70,500\nVole,6,40",
    "a row of units": "level,stock,input\n,g/m2,g/m2/yr\nMoss,70,500\nVole,6,40",
    "labelled units": "level,stock,input\nUnits,(1000 t),1000 t/yr\nMoss,70,500\nVole,6,40",
    "everyday headings": "Species,Biomass (t),Intake (t/yr)\nMoss,70,500\nVole,6,40",
    "a trailing separator": "level,stock,input\nMoss,70,500,\nVole,6,40,",
    "write.table, saved again": "level,stock,input,\n1,Moss,70,500\n2,Vole,6,40",
    "row names last": "input,stock,\n500,70,Moss\n40,6,Vole",
    "dashes for units": "level,stock,input\n,-,-\nMoss,70,500\nVole,6,40",
    "Markdown": "```\n|level|stock|input|\n|:--|--:|--:|\n|Moss|70|500|\n|Vole|6|40|\n```",
    "full-width digits": "level,stock,input\nMoss,７０,500\nVole,6,40",
    "a separator in a remark": with_column("note", "dry; sparse", ""),
    "an alias over words": with_column("harvest", "never", "by owls"),
}


@pytest.mark.parametrize("form", PLAIN)
def test_these_forms_are_read_without_a_doubt(saved, form):
    names, chain, reading = read_chain(saved(PLAIN[form]))
    assert (names, chain.stock, chain.input, doubts(reading)) == (NAMES, STOCKS, INPUTS, [])


def test_row_names_do_not_shift_a_table_of_numbers(saved):
    for text in (
        '"level"\t"stock"\t"input"\n"1"\t1\t70\t500\n"2"\t2\t6\t40',
        "level,stock,input,c\n1,1,70,500,\n2,2,6,40,",
        "level stock input\n1 1 70 500\n2 2 6 40",
        'id;"a\nb";level;stock;input\n1;x;1;70;500\n2;y;2;6;40',
    ):
        names, chain, _ = read_chain(saved(text))
        assert (names, chain.stock) == (["1", "2"], STOCKS)


@pytest.mark.parametrize(
    ("heading", "field"),
    [
        *((word, "cropping") for word in ("harvest", "Catch (t/yr)", "landings", "yield_per_year")),
        *((word, "q") for word in ("q..unitless.", "q.unitless.", "q_unitless", "Prey dependence")),
    ],
)
def test_other_headings_are_read_and_accounted_for(saved, heading, field):
    _, chain, reading = read_chain(saved(with_column(heading, "NA", 0.5)))
    assert getattr(chain, field)[1] == 0.5 and not doubts(reading)
    assert reading.to_frame().iloc[3].tolist()[:2] == [heading, field]


WARNED = [
    (with_column("fishing", 0, 3), "column 'fishing' were not used.* no columns metmort, cropping"),
    (with_column("biomass", 9, 3), "column 'biomass' were not used"),
    (with_column("input_kcal", 9, 3), "column 'input_kcal' were not used"),
    (with_column("fishing", "9 t", "3*"), "column 'fishing' were not used"),
    (with_column("stock (SD)", 9, 3), r"column 'stock \(SD\)' were not used"),
    (with_column("", 9, 3), r"column D \(no heading\) were not used"),
    (with_column("catch;landings", "0;0", "3;2"), "Both 'catch' and 'landings' could be cropping"),
    (with_column("Q;R", "0;0.5", "1;1"), "'Q' was read as q, .* If it is consumption"),
    (with_column("r (1/yr)", 0.5, 1), "was read as r, interference, which has no unit"),
    *((with_column("cropping", 0, n), f"{n} in row 3 looks like a code") for n in (-9999, -99.9)),
    (with_column("c", 9999, 1), "c of 9999 in row 2 looks like a code"),
    (with_column("catch (%)", 0, 5), "marked as per cent, but .* not divided"),
    (with_column("cropping;c", "0;1", ";3;"), "separators in row 3 is not that of the header"),
    (with_column("c;year", "1;2004", "2004"), "separators in row 3 is not that of the header"),
    (with_column("c", 1, 1) + "#Owl;1;3;1", r"row 4 \('#Owl'\) was left out"),
    ("level;stock\nA;1;2\n" + with_column("c", 1, 1), "numbers in row 2 were not used"),
    (
        "level,stock,input (t/yr),catch (kg/yr)\nMoss,70,500,0\nVole,6,40,1",
        "never converted.* input is in 't/yr' and cropping is in 'kg/yr'",
    ),
]


@pytest.mark.parametrize(("content", "message"), WARNED, ids=[m for _, m in WARNED])
def test_a_doubt_is_a_warning(saved, content, message):
    _, chain, reading = read_chain(saved(content))
    assert chain.stock == STOCKS and any(re.search(message, each) for each in doubts(reading))


REFUSED = [
    *(
        (with_column("c", 1, ";2").replace(";", mark), "row 3: expected 4 cells, found 5")
        for mark in ";\t|,"
    ),
    (with_column("c;note", "1;x", ";2;x"), "row 3: expected 5 cells, found 6"),
    (with_column("c", 1, "2;NA"), "row 3: expected 4 cells, found 5"),
    (with_column("c", "1;2", "1;2"), "row 2: expected 4 cells, found 5"),
    ("level,stock,input\n1,70,5,500\n2,6,5,40", "row 2: expected 3 cells, found 4"),
    *(
        (with_column("c", 1, cell), "row 3, column c: .* remove its footnote mark")
        for cell in ("2¹", "2*", "2 (a)", "2[1]", "2†")
    ),
    (with_column("c", 1, "#N/A"), "'#N/A' is not a number"),
    (with_column("q", 1, -9999), "must be in .* looks like a code for a missing value"),
    (with_column("cropping", 0, 9999), "do not balance.* 9999 looks like a code"),
    ("level,stock,input\nMoss,lots,more\nVole,6,40", "row 2, column stock: 'lots' is not"),
    ("level,stock,input\n,70 g,500 g\nVole,6,40", "row 2, column level: the cell is empty"),
    ("level,stock,input\nMoss,70,500\nVole,,", "row 3, column stock: the cell is empty"),
    ("level,stock,flux\nMoss,70,500", "input is missing; .* are 'level', 'stock' and 'flux'"),
    ("Niveau,Masse,Flux\nMoss,70,500", "level, stock and input.* 'Niveau', 'Masse' and 'Flux'"),
    ("level,stock,intake,consumption\nMoss,7,5,5", "input appears more than once, as 'intake'"),
    ("level,Moss,Vole\nstock,70,x\ninput,500,40", "column C, row stock: 'x' is not a number"),
    ("level,Moss,Vole\nstock,70,5,6\ninput,500,40", "row 2: expected 3 cells, found 4"),
    (b"%PDF-1.4", "a PDF file"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[m for _, m in REFUSED])
def test_what_cannot_be_settled_is_refused(saved, content, message):
    with pytest.raises(ParameterError, match=message):
        read_chain(saved(content))


def test_per_cent_in_a_heading_divides_a_fraction(saved):
    _, chain, reading = read_chain(saved(with_column("q (%)", 50, "75%")))
    assert chain.q == (0.5, 0.75) and "divided by 100" in reading.notes[0]


def test_an_accent_is_the_same_however_it_is_stored(saved):
    with pytest.raises(ParameterError, match="appears twice"):
        read_chain(saved("level,stock,input\nM\u00f6rt,70,500\nMo\u0308rt,6,40"))


def test_names_may_all_be_numbered_with_a_hash(saved):
    assert read_chain(saved("level,stock,input\n#1,70,500\n#2,6,40"))[0] == ["#1", "#2"]


@pytest.mark.parametrize(
    "content",
    [
        "level,stock,input\n#1 Kelp,70,500\nVole,6,40",
        'level,stock,input\n"#1 Kelp",70,500\nVole,6,40\n#2 is from Smith, 2004',
        "level;stock;input;c\n;g;g/yr;\n#1 Kelp;70,0;500;\nVole;6;40;1",
        "level,#1 Kelp,Vole\nstock,70,6\ninput,500,40",
    ],
)
def test_a_full_row_that_is_numbered_with_a_hash_is_data(saved, content):
    names, chain, reading = read_chain(saved(content))
    assert names == ["#1 Kelp", "Vole"] and chain.stock == (70, 6)
    assert not any("left out" in each for each in reading.warnings)


@pytest.mark.parametrize("name", ["#Owl", "# Owl", "# 3 Owl"])
def test_a_row_that_is_commented_out_stays_a_note(saved, name):
    names, _, reading = read_chain(saved(f"level,stock,input\n#1,70,500\nVole,6,40\n{name},1,3"))
    assert names == ["#1", "Vole"] and any("was left out" in each for each in reading.warnings)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Okoń", "cp1250"), ("Úhoř", "cp1250"), ("Gädda", "mac-roman"), ("Окунь", "cp1251")],
)
def test_a_guessed_encoding_is_a_warning_that_says_how_to_give_it(saved, name, encoding):
    path = saved(f"level,stock,input\n{name},1,9".encode(encoding))
    assert "-p encoding=" in doubts(read_chain(path)[2])[0]
    result = workbench.press_chain(path, encoding=encoding)
    assert result.table["level"].tolist() == [name] and not doubts(result.reading)


@pytest.mark.parametrize("encoding", ["latin-99", "base64", 1250])
def test_an_unknown_encoding_is_refused(encoding):
    with pytest.raises(ParameterError, match="encoding"):
        workbench.press_chain(FRAME, encoding=encoding)


FRAMES = {
    "plain": FRAME,
    "indexed": FRAME.set_index("level"),
    "indexed without a name": FRAME.set_index("level").rename_axis(None),
    "indexed twice": FRAME.set_index("level", drop=False),
    "filtered": FRAME.set_axis([4, 9]),
    "nullable": FRAME.convert_dtypes().assign(cropping=pd.array([pd.NA, 0], dtype="Int64")),
    "missing": FRAME.assign(metmort=np.nan, cropping=None),
    "text": FRAME.astype(str),
    "categories": FRAME.astype({"level": "category", "stock": "float32"}),
    "units": FRAME.set_axis(pd.MultiIndex.from_arrays([list(FRAME), ["", "g", "g/d"]]), axis=1),
    "on its side": FRAME.set_index("level").T,
}


@pytest.mark.parametrize("form", FRAMES)
def test_a_dataframe_is_read_like_a_file_and_left_alone(form):
    before = FRAMES[form].copy()
    names, chain, reading = read_chain(FRAMES[form])
    assert (names, chain.stock, chain.input, doubts(reading)) == (NAMES, STOCKS, INPUTS, [])
    assert before.equals(FRAMES[form])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (FRAME.assign(stock=[70, np.nan]), "DataFrame `table`: row 2, column stock: .* is empty"),
        (FRAME.assign(stock=[70, np.inf]), "row 2, column stock: must be in"),
        (FRAME.assign(c=[True, False]), "'True' is not a number"),
        (FRAME.iloc[:0], "no rows under the header"),
        (pd.DataFrame(), "nothing to read"),
        *((wrong, "must be a file's path or a DataFrame") for wrong in (None, 3, {}, "")),
        ("level,stock,input\nA,1,2", "not the file's text"),
    ],
)
def test_a_bad_dataframe_or_argument_is_refused(table, message):
    with pytest.raises(ParameterError, match=message):
        workbench.press_chain(table)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read_once(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    writer = threading.Thread(target=pipe.write_text, args=[with_column("c", 1, 1)], daemon=True)
    writer.start()
    assert workbench.press_chain(pipe).chain.stock == STOCKS


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ","), (" ", ".")])
def test_a_grid_needs_no_known_heading(saved, separator, mark):
    text = "prey;1;2\nMoss;0.25;NA\n# checked\nVole;1.125;0".replace(";", separator)
    grid = read_grid(saved(text.replace(".", mark)))
    numbers = [[grid.number(row, index) for index in (1, 2)] for row in grid.rows]
    assert numbers == [[1, 2], [0.25, None], [1.125, 0]]


def test_a_caller_sets_the_limits(saved):
    with pytest.raises(ParameterError, match="limit of 2 rows"):
        read_grid(saved(with_column("c", 1, 1)), limits=Limits(rows=2))


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(
    st.lists(st.floats(1e-9, 1e9).filter(lambda x: not is_missing_code(x)), min_size=1, max_size=4),
    st.sampled_from([(",", "."), (";", ","), ("\t", "."), (" ", "."), ("|", ",")]),
    st.sampled_from(['a "b"', "a, b; c", "a\nb", "é|ł"]),
    st.booleans(),
)
def test_whatever_pandas_writes_comes_back(tmp_path_factory, values, marks, name, index):
    frame = pd.DataFrame({"name": name, "value": [*values, 0.5]})
    path = tmp_path_factory.getbasetemp() / "written.csv"
    frame.to_csv(path, sep=marks[0], decimal=marks[1], index=index)
    table = read_table(path, {"name": Column(), "value": Column("(0, inf)")}, 10)
    assert table.to_frame().equals(frame.assign(name=" ".join(name.split())))
    assert not table.reading.warnings
