"""Rewrite nbval's references: `python tests/references/refresh.py [TARGET...]`."""

import sys
import tempfile
from pathlib import Path

import nbformat
from papermill.parameterize import parameterize_notebook

from trophic_core.companion._execution import _source
from trophic_core.companion._catalogue import _catalog
from trophic_core.companion._support import _files
from trophic_core.companion._execution import _runner
from trophic_core.companion._support._context import Context
from trophic_core.companion._catalogue._request import Request

FOLDER = Path(__file__).parent


def expected_code(notebook):
    """The cells that a reference must hold: the source's, with the quick profile injected."""
    request = Request(notebook, "quick")
    source = _source.to_execute(request)
    source.metadata["papermill"] = {}
    for cell in source.cells:
        cell.metadata.setdefault("tags", [])
    cells = parameterize_notebook(source, request.injected()).cells
    return [cell.source for cell in cells if cell.cell_type == "code"]


def reference(execution):
    executed = nbformat.read(execution.executed_file, as_version=4)
    cells = []
    for number, cell in enumerate((c for c in executed.cells if c.cell_type == "code"), start=1):
        outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        for output in outputs:
            if "data" in output:
                output.data = {kind: v for kind, v in output.data.items() if kind == "text/plain"}
                output.metadata = {}
        cell.update(id=str(number), metadata={}, outputs=outputs)
        cells.append(cell)
    kernel = {"kernelspec": executed.metadata.kernelspec}
    return nbformat.writes(nbformat.v4.new_notebook(cells=cells, metadata=kernel)) + "\n"


def refresh(notebooks, folder=FOLDER):
    def keep(execution):
        _files.write(folder / f"{execution.request.notebook.name}.ipynb", reference(execution))

    with tempfile.TemporaryDirectory() as out:
        requests = [Request(notebook, "quick") for notebook in notebooks]
        _runner.execute_all(requests, Context(), Path(out), keep)


if __name__ == "__main__":
    everything = _catalog.all_notebooks()
    chosen = [n for target in sys.argv[1:] for n in _catalog.select(target, everything)]
    refresh(chosen or everything)
    for path in FOLDER.glob("*/*.ipynb"):
        if f"{path.parent.name}/{path.stem}" not in {notebook.name for notebook in everything}:
            path.unlink()
