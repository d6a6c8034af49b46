import json
import math

import pandas as pd
import pytest

from trophic_core.companion._display._explorer import Explorer
from trophic_core.companion._display._pictures import rendered


@pytest.mark.parametrize("lost", [0.0, math.nan])
def test_a_panel_with_nothing_to_show_is_drawn_empty(lost):
    data = pd.DataFrame({"x": [1, 2], "y": lost, "series": "Cod", "panel": "Biomass", "sea": "a"})
    explorer = Explorer(data, {"sea": "Sea"}, {}, "Productivity", True, True, True, ["black"])
    json.dumps(explorer.specification(), allow_nan=False)
    assert rendered(explorer.still(), ["png"])[0]["png"].startswith(b"\x89PNG")
