"""The invented tables that come with the book."""

from pathlib import Path

from trophic_core._validation import ParameterError, checked, unknown
from trophic_core.companion._support import _content


def example(name: str) -> Path:
    """The path of one of the workbench's example files, such as `"food_chain.csv"`."""
    folder = _content.notebooks() / "workbench/examples"
    files = {path.name: path for path in folder.iterdir()}
    if checked("name", name, str) not in files:
        raise ParameterError(unknown("example", name, files))
    return files[name]
