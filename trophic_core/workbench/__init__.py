"""The papers' methods on a table of your own: CSV, TSV or xlsx.

`press_chain` predicts how a food chain responds to a lasting change, and `assess_predators` finds
the stability of predators and their prey. The book's workbench describes the columns. A bad file
raises `ParameterError`, with the file, row and column.

>>> import pathlib, tempfile
>>> from trophic_core import workbench
>>> with tempfile.TemporaryDirectory() as folder:
...     path = pathlib.Path(folder, "pond.csv")
...     _ = path.write_text("level,stock,input\\nAlgae,50,1000\\nSnails,20,100\\n")
...     result = workbench.press_chain(path, resource_factor=1.5)
>>> result.table["simulated"].round(3).tolist()
[0.5, 0.5]
"""

from trophic_core.workbench._chain import ChainResult, press_chain
from trophic_core.workbench._predators import PredatorResult, assess_predators
from trophic_core.workbench._reading import Reading

__all__ = ["ChainResult", "PredatorResult", "Reading", "assess_predators", "press_chain"]
