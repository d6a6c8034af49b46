"""The invented tables that come with the book."""

from pathlib import Path

from trophic_core._validation import ParameterError, checked, unknown

_PACKAGE = Path(__file__).parents[1]
# An installed wheel carries the notebooks inside the package, and a checkout has them beside it.
_ROOT = _PACKAGE / "_content" if (_PACKAGE / "_content").is_dir() else _PACKAGE.parent


def example(name: str) -> Path:
    """The path of one of the workbench's example files, such as `"food_chain.csv"`."""
    files = {path.name: path for path in (_ROOT / "notebooks/workbench/examples").iterdir()}
    if checked("name", name, str) not in files:
        raise ParameterError(unknown("example", name, files))
    return files[name]
