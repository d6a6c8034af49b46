"""Text with separators, as a grid."""

import csv
import itertools
import re
from collections.abc import Callable, Iterator, Sequence

from trophic_core.workbench._reading._cells import Cell, tidy
from trophic_core.workbench._reading._document import Document
from trophic_core.workbench._reading._grid import HEADER_WITHIN_ROWS, Grid, Row
from trophic_core.workbench._reading._numbers import is_number

Recognise = Callable[[Sequence[Cell]], int]
"""Counts the expected headings in a row."""

_SEPARATORS = "\t;|,"  # On a tie the earlier wins, since commas occur inside cells too.
_SAMPLED_CELLS = 30
_LINES_IN_A_RECORD = 200


def text_grid(document: Document, recognise: Recognise) -> Grid:
    """The file, split at the separator that gives the most expected headings, or else numbers."""
    text, notes, warnings = document.text()
    document.check_cells(text.count("\n"))
    lines = text.split("\n")
    if re.fullmatch(r'"?sep=.?"?[,;\t]*', lines[0], re.IGNORECASE):  # Excel's hint is no title.
        lines[0] = ""
    merits = {mark: _merit(document, lines, mark, recognise) for mark in _SEPARATORS}
    separator = max(merits, key=merits.__getitem__)
    headings, numbers, _ = merits[separator]
    # R's write.table separates by spaces. So does every title, so this is the last resort.
    if headings < 2 and not numbers and _merit(document, lines, " ", recognise)[1]:
        separator = " "

    if separator != " ":  # Lines without quotation marks can be counted before any is split.
        plain = (line for line in lines if '"' not in line and line.strip(separator))
        document.check_cells(sum(line.count(separator) + 1 for line in plain))

    records, too_long, counts = [], "", {False: 0, True: 0}
    for row in _records(document, lines, separator):
        counts[row.is_note] += 1  # Notes have a limit of their own.
        if counts[row.is_note] > document.limits.rows:
            too_long = f"longer than the limit of {document.limits.rows} rows"
            break
        records.append(row)
    return Grid(document.name, records, separator, "", notes, warnings, too_long=too_long)


def _merit(
    document: Document, lines: Sequence[str], separator: str, recognise: Recognise
) -> tuple[int, int, int]:
    top = itertools.islice(_records(document, lines, separator), HEADER_WITHIN_ROWS)
    split = [row for row in top if len(row.cells) > 1]
    cells = [cell for row in split if not row.is_note for cell in row.cells[:_SAMPLED_CELLS]]
    headings = max((recognise(row.cells) for row in split), default=0)
    return (
        headings if headings > 1 else 0,  # One may be a word of the title.
        sum(map(is_number, cells)),
        sum(not re.search(r"[;|]", str(cell)) for cell in cells),
    )


def _records(document: Document, lines: Sequence[str], separator: str) -> Iterator[Row]:
    """The records with something in them. One may span lines, where a cell holds a line break."""
    padding = re.compile(r'" +$' if separator == " " else f'" +(?=[{separator}]|$)')

    def unpadded(part: Sequence[str]) -> Iterator[str]:
        separators = 0
        for line in part:
            document.check_cells(separators := separators + line.count(separator))
            yield padding.sub('"', line) + "\n"

    start = total = 0
    for number in itertools.count(1):
        if start >= len(lines):
            return
        line, length, fault = lines[start], 1, ""
        # An empty row, or the fence around a pasted table.
        if not line.strip().strip(separator) or line.startswith("```"):
            start += 1
            continue
        if '"' not in line:
            cells = line.split(None if separator == " " else separator, document.limits.cells)
        else:
            # A quotation mark in a note must not swallow the rows below it.
            end = start + (1 if line.lstrip().startswith("#") else _LINES_IN_A_RECORD)
            source = unpadded(lines[start:end])
            reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)
            try:
                cells, length = next(reader), reader.line_num
            except csv.Error as error:
                cells = line.split(separator)
                fault = f"a quotation mark is not closed, or a cell is far too long ({error})"
        document.check_cells(total := total + len(cells))
        row = Row(number, [tidy(cell) for cell in cells], line.startswith('"'), fault)
        if row.first != "":
            yield row
        start += length
