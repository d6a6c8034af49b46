"""A fish stock of your own, from the table by age that its assessment gives.

`assess_stock` reads the table, fits the prey-pulse model's growth to its weights, and finds the
reference points. `rebuild` then asks how much sooner the stock recovers if its prey sometimes
boom. A bad table raises `ParameterError`, with the file, row and column.

>>> from trophic_core import workbench
>>> from trophic_core.workbench import stocks
>>> settings = stocks.StockSettings(steepness=0.8, unfished_recruits=250)
>>> assessment = stocks.assess_stock(workbench.example("stock.csv"), settings)
>>> assessment.fits
True
>>> stocks.rebuild(assessment, fishing_mortality=0.1, runs=200).mean_years_saved > 0
True
"""

from trophic_core.workbench.stocks._assessment import Assessment, assess_stock
from trophic_core.workbench.stocks._rebuilding import Rebuilding, rebuild
from trophic_core.workbench.stocks._settings import StockSettings
from trophic_core.workbench.stocks._table import check_stock

__all__ = ["Assessment", "Rebuilding", "StockSettings", "assess_stock", "check_stock", "rebuild"]
