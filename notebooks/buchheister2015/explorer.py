# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     order: 8
#     model: trophic_core.prey_pulses:Stock
#     varied: [recruitment_sd, prey_sd, pulse_size, pulse_count, pulse_window, burn_in, years]
# ---

# %% [markdown]
# # Explore one pulse
#
# What does a single pulse leave behind? The paper averages five pulses in a noisy sea. Here the
# noise is switched off and one pulse comes in year 0, so that its whole echo can be seen. Move the
# fishing slider first.

# %% tags=["parameters"]
profile = "standard"
overrides = {}
years_after = 10  # [2, 200] years: how long to follow the pulse

# %%
from itertools import product

import numpy as np
import pandas as pd

from trophic_core.companion.page import Page
from trophic_core.papers.buchheister2015 import METRICS, prey_look
from trophic_core.prey_pulses import Scenario, Stock, anchored, simulate

page = Page("buchheister2015/explorer", profile, overrides)
stock = page.parameters(Stock())
settling = 60
calm = anchored(stock).replace(
    recruitment_sd=0,
    prey_sd=0,
    pulse_count=1,
    pulse_window=1,
    burn_in=settling,
    years=settling + 1 + years_after,
)
mortalities = stock.high_fishing * np.array([0, 0.1, 0.2, 0.4, 0.7, 1])
panels = {"spawning_biomass": METRICS["spawning_biomass"], "recruits": "Recruits, ΔR (%)"}
years = np.arange(-1, years_after + 1)

lines = []
for fishing, movement in product(mortalities, ("migration", "mixed")):
    fished, scenario = calm.replace(high_fishing=fishing), Scenario("H", movement)
    base = simulate(fished, scenario)
    for size, kind in product((0.25, 0.5, 2.0, 4.0, 6.0, 10.0), reversed(range(stock.prey))):
        pulsed = simulate(fished.replace(pulse_size=(size, size)), scenario, kind)
        setting = {"fishing": fishing, "size": size, "movement": movement}
        for metric, panel in panels.items():
            gain = 100 * (getattr(pulsed, metric) / getattr(base, metric) - 1)[settling + years]
            line = {
                "panel": panel,
                "series": prey_look(stock, kind)["label"],
                "x": years,
                "y": gain,
            }
            lines.append(pd.DataFrame(setting | line))
data = pd.concat(lines)
page.explorer(
    "one_pulse",
    data,
    sliders={
        "fishing": "Fishing mortality (per year)",
        "size": "Prey multiplied by",
        "movement": "Movement",
    },
    start={"fishing": mortalities[4], "size": 6.0},
    colours=[prey_look(stock, kind)["color"] for kind in reversed(range(stock.prey))],
    x_label="Years since the pulse",
    caption="The gain over a base run after one year's pulse of each prey, without chance. A multiplier below 1 is a failure of the prey.",
    alt="Spawning biomass jumps in the year of the pulse and then fades. Recruits follow a year later, by less.",
)

# %% tags=["paper"]
peaks = data[
    (data["series"] == prey_look(stock, 1)["label"])
    & (data["movement"] == "migration")
    & (data["fishing"] == mortalities[2])
]
peaks = peaks[(peaks["x"] == 0) & (peaks["panel"] == panels["spawning_biomass"])].set_index("size")[
    "y"
]
page.glue(doubled=f"{peaks[2.0]:.0f}", tenfold=f"{peaks[10.0]:.0f}", fishing=f"{mortalities[2]:g}")

# %% [markdown]
# - **Heavy fishing makes a longer echo.** In a lightly fished stock most of the gain is gone in a
#   few years. In a depleted one more of it passes into recruits, which spawn in their turn.
# - **More fishing swaps the prey.** Larger fish matter to an old stock, and crustaceans to a young
#   one.
# - **Big pulses are partly wasted.** At a fishing mortality of {{ fishing }}, doubling the forage
#   fish adds {{ doubled }}% to the spawning biomass. A tenfold pulse brings nine times as much extra
#   prey, but adds only {{ tenfold }}%, because feeding saturates.
#
# **Try it.** Take away most of the crowding among recruits, and the echo lasts far longer:
# `trophic run buchheister2015/explorer -p compensation=0.3`.
