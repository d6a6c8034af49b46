"""Numbers as people write them, with a decimal point or a decimal comma."""

import re
import unicodedata
from collections.abc import Iterable

from trophic_core.workbench._reading._cells import FOOTNOTE_MARKS, SUPERSCRIPTS, Cell, shown

_GROUP_MARKS = {".": ", '’", ",": ". '’"}
_PATTERNS = {
    mark: re.compile(
        rf"(?P<sign>[+-]?)"
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<group>[{groups}])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*)"
        rf"(?:[{mark}](?P<fraction>[0-9]*))?(?P<exponent>[eE][+-]?[0-9]+)?(?P<percent> ?%)?"
    )
    for mark, groups in _GROUP_MARKS.items()
}
_POWER_OF_TEN = re.compile(rf"(?<=\d) ?[×x*·] ?10(?:\^([+-]?\d+)|([{SUPERSCRIPTS}]+))$")
_FOOTNOTE = re.compile(rf" ?([{FOOTNOTE_MARKS}]|\^|\[\w\]$|\(\w\)$)")
# Typeset minus signs, and the full-width forms that East Asian keyboards give.
_AS_ASCII = str.maketrans("−–０１２３４５６７８９．，＋－％", "--0123456789.,+-%")
_LONGEST = 400


def readings(text: str) -> dict[str, float]:
    """The value of `text` under each decimal mark with which it is a number."""
    found: dict[str, float] = {}
    if len(text) > _LONGEST:
        return found
    text = _POWER_OF_TEN.sub(lambda m: "e" + unicodedata.normalize("NFKC", m[1] or m[2]), text)
    text = text if text.isascii() else text.translate(_AS_ASCII)
    for mark, pattern in _PATTERNS.items():
        match = pattern.fullmatch(text)
        if not match or not (match["whole"] or match["fraction"]):
            continue
        if match["group"] and match["exponent"]:
            continue  # Nobody groups thousands in scientific notation.
        whole = re.sub(r"\D", "", match["whole"]) if match["group"] else match["whole"]
        value = float(f"{match['sign']}0{whole}.{match['fraction'] or 0}{match['exponent'] or ''}")
        found[mark] = value / 100 if match["percent"] else value
    return found


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(readings(cell))


def is_missing_code(value: float) -> bool:
    """Whether this is a number such as −9999, which programs write where they have no value."""
    digits = f"{abs(value):.10g}"
    return bool(re.fullmatch(r"9{2,}(\.9+)?" if value < 0 else r"9{3,}(\.9+)?", digits))


class Numbers:
    """Reads the numbers of one table, with the decimal mark that its unambiguous numbers use."""

    def __init__(self, cells: Iterable[Cell], separator: str) -> None:
        self._readings = {cell: readings(cell) for cell in set(cells) if isinstance(cell, str)}
        found = self._readings.values()
        self._marks = {mark for each in found if len(each) == 1 for mark in each}
        # A comma-separated file means a decimal point, unless it takes the trouble to quote commas.
        has_commas = any(abs(each[","]) < abs(each["."]) for each in found if len(each) == 2)
        if not self._marks and separator == "," and not has_commas:
            self._marks = {"."}

    def value(self, cell: Cell) -> float:
        """The number in a cell. Raises `ValueError` with the reason if there is none."""
        if not isinstance(cell, str):
            return cell
        found = self._readings.get(cell) or readings(cell)
        values = set(found.values())
        if not values:
            raise ValueError(f"{shown(cell)} is not a number{_advice(cell)}")
        if len(values) == 1:
            return values.pop()
        if len(self._marks) == 1:
            return found[next(iter(self._marks))]
        low, high = sorted(values, key=abs)
        raise ValueError(
            f"{shown(cell)} is ambiguous: it could be {low:g} or {high:g}; "
            "drop the thousands separator, or add a zero to the decimals"
        )


def _advice(text: str) -> str:
    if text.startswith("="):
        return (
            ", but a formula that was never calculated; open the file in a spreadsheet, "
            "recalculate it and save it, or type the value"
        )
    if (mark := _FOOTNOTE.search(text)) and readings(text[: mark.start()]):
        return "; remove its footnote mark, or write a power as in 1e3"
    if re.fullmatch(r"\d{4}-\d\d-\d\d.*", text):
        return ", but a date; a spreadsheet may have made it one, so type the number again"
    return ""
