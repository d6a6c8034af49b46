"""The papers' methods on a table of your own: CSV, TSV, xlsx or a DataFrame.

`press_chain` predicts how a food chain responds to a lasting change, and `assess_predators` finds
the stability of predators and their prey. The book's workbench describes the columns. A bad table
raises `ParameterError`, with the file, row and column. Each result has `to_frame()` and `plot()`,
its `warnings`, and a `Reading` that tells which heading was read as what.

>>> import pandas as pd
>>> from trophic_core import workbench
>>> pond = pd.DataFrame({"level": ["Algae", "Snails"], "biomass": [50, 20], "input": [1000, 100]})
>>> result = workbench.press_chain(pond, resource_factor=1.5)
>>> result.table["simulated"].round(3).tolist()
[0.5, 0.5]
>>> result.reading.columns[1]
('biomass', 'stock', '')
"""

from trophic_core.workbench._chain import ChainResult, press_chain
from trophic_core.workbench._examples import example
from trophic_core.workbench._predators import PredatorResult, assess_predators
from trophic_core.workbench._reading import Reading
from trophic_core.workbench._settings import ChainPress, check_chain, check_predators

__all__ = [
    "ChainPress",
    "ChainResult",
    "PredatorResult",
    "Reading",
    "assess_predators",
    "check_chain",
    "check_predators",
    "example",
    "press_chain",
]
