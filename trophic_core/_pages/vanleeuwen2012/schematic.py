from trophic_core.papers.vanleeuwen2012 import food_web_figure as food_web
from trophic_core.papers.vanleeuwen2012 import time_budget as diet

__all__ = ["diet", "food_web"]
