"""Users' tables, in three steps that every reader of the workbench shares.

`load` reads a file once. `read_grid` turns it into rows of cleaned cells, whatever their shape.
`read_table` finds declared columns in those, checks the values, and gives an account of what it
did. Each step refuses what it cannot settle, and warns of what it had to guess or leave out.
"""

from trophic_core.workbench._reading._account import NO_READING, Reading, listed
from trophic_core.workbench._reading._cells import Cell, is_missing, shown, text
from trophic_core.workbench._reading._columns import Column, key, unit_words
from trophic_core.workbench._reading._document import Document, Limits, Source, load
from trophic_core.workbench._reading._formats import read_grid, read_grids
from trophic_core.workbench._reading._grid import Grid, Row
from trophic_core.workbench._reading._numbers import Numbers, is_missing_code
from trophic_core.workbench._reading._table import Record, Table, read_table

__all__ = [
    "NO_READING",
    "Cell",
    "Column",
    "Document",
    "Grid",
    "Limits",
    "Numbers",
    "Reading",
    "Record",
    "Row",
    "Source",
    "Table",
    "is_missing",
    "is_missing_code",
    "key",
    "listed",
    "load",
    "read_grid",
    "read_grids",
    "read_table",
    "shown",
    "text",
    "unit_words",
]
