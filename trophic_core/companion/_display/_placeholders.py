"""`{{ name }}` in prose, which stands for text that a run computed."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from trophic_core.companion._support._errors import BuildError

# Code comes first, so that a placeholder quoted in it is left alone.
_PATTERN = re.compile(
    r"^```(?:python|toml|text|markdown)\n.*?^```$|`[^`\n]+`|\{\{ ([\w./:]+) \}\}",
    re.DOTALL | re.MULTILINE,
)


def fill(text: str, lookup: Callable[[str], str], where: str) -> str:
    def replacement(match: re.Match[str]) -> str:
        try:
            return lookup(match[1]) if match[1] else match[0]
        except KeyError:
            raise BuildError(f"{where}: nothing was computed for {match[0]}") from None

    return _PATTERN.sub(replacement, text)


def fill_cells(cells: Iterable[Any], lookup: Callable[[str], str], where: str) -> None:
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = fill(cell.source, lookup, where)
