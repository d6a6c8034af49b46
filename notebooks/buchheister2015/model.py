# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     items: [fig1, table1, table2, tableA1]
#     order: 1
#     model: trophic_core.prey_pulses:Stock
# ---

# %% [markdown]
# # The model
#
# How does a good year for prey reach the next generation of a predator? In this model it takes four
# steps. More prey means more food eaten; more food means heavier fish; heavier fish are a larger
# spawning biomass; and a larger spawning biomass leaves more recruits. The
# predator does not deplete its prey, and food does not change its survival.

# %% tags=["parameters"]
profile = "standard"
overrides = {}

# %%
import numpy as np
import pandas as pd

from trophic_core.companion.page import Page, parameter_table
from trophic_core.papers.buchheister2015 import EQUATIONS, VARIABLES, diagram
from trophic_core.prey_pulses import Scenario, Stock, simulate

page = Page("buchheister2015/model", profile, overrides)
stock = page.parameters(Stock())
page.figure(
    "fig1",
    diagram(stock),
    None,
    caption=f"""The model's {stock.regions} regions. In each, predators of {stock.ages} ages eat
    {stock.prey} groups of prey, grow and die. They move between regions, and spawn as one stock.""",
    alt="A band for each region, in which arrows run from prey to weight to predators. Predators "
    "move between the bands, and feed one spawning biomass that returns recruits to each.",
)

# %% [markdown]
# ## Equations
#
# Time moves in seasons of three months. In each, fish die, eat and grow where they are, and then
# move. At the turn of the year every cohort ages, and recruits arrive from the last autumn's
# spawners. The oldest ages are pooled in a *plus group*. A kmt is a thousand tonnes.

# %%
equations = pd.DataFrame(
    [(f"T2.{n}", meaning, f"${latex}$") for n, (meaning, latex) in enumerate(EQUATIONS, start=1)],
    columns=["No.", "Meaning", "Equation"],
)
page.table(
    "table2",
    equations,
    caption="The equations as we read them, with the paper's numbers, for any number of regions.",
    markup=True,
)

# %% [markdown]
# Two of them shape most results. Eq. T2.21 saturates, so a fish that is already eating well gains
# little from a pulse. Eq. T2.1 saturates too, so extra spawners matter most when spawners are scarce.
#
# ## Symbols and values
#
# The Greek letters $\kappa$, $\pi$, $\rho$, $\eta$, $\tau$, $\lambda$, $\gamma$ and $\varepsilon$
# are our choice, because the paper's were lost from the text that we worked from.

# %%
described = parameter_table(stock)
variables = pd.DataFrame(
    [(f"${symbol}$", meaning, unit, "variable") for symbol, meaning, unit in VARIABLES],
    columns=["Symbol", "Meaning", "Unit", "Kind"],
)
constants = described.loc[described["Symbol"] != "", ["Symbol", "Meaning", "Unit"]]
page.table(
    "table1",
    pd.concat([variables, constants.assign(Kind="parameter")]),
    caption="The symbols and their units.",
    markup=True,
)

# %%
moves = np.array(stock.movement)
routes = [
    f"{left + 1} → {entered + 1}: " + ", ".join(f"{share:g}" for share in moves[:, left, entered])
    for left, entered in zip(*np.nonzero(moves.any(axis=0)), strict=True)
]
described.loc[described["Name"] == "`movement`", "Value"] = "; ".join(routes)
described["Value"] = described["Value"].replace("", "unset")
page.table(
    "tableA1",
    described,
    shown=described.drop(columns="Meaning"),
    caption="""The value of every parameter, under the name that `-p` takes, and the origin of its
    default. Lists run over ages, seasons, regions or prey.""",
    markup=True,
)

# %% [markdown]
# ## Two things to watch in the print
#
# Table 1 of the paper gives prey biomass in kilograms, but the value in its Table A1 agrees with its
# text only in grams. And the paper calls eq. T2.11 Baranov's catch equation, but its numbers are, as
# we read them, the fish alive at the *end* of a season. Baranov's applies to those at the start, so
# the yield of a heavily fished stock is only {{ landed_share }}% of what fishing kills. We follow the
# print, and [try the other reading](readings.md) too.

# %% tags=["paper"]
in_kilograms, in_grams = stock.prey_biomass / 1e6, stock.prey_biomass / 1e9
page.claim(
    "prey_biomass_unit",
    in_kilograms,
    evidence=f"{in_grams:g} in grams",
    erratum=in_kilograms == 1000 * in_grams and in_grams == 30,
)

# Count the deaths from the numbers alone, and give fishing its share of them.
run = simulate(stock, Scenario("H"))
alive = run.numbers[-1].sum(axis=-1)
fishing = stock.high_fishing * np.array(stock.selectivity)
deaths = alive * np.expm1((stock.natural_mortality + fishing) / 4)
killed = (deaths * fishing / (stock.natural_mortality + fishing) * run.mean_weight[-1]).sum() / 1e6
landed_share = run.fishery_yield[-1] / killed
baranov = simulate(stock.replace(catch_numbers="start"), Scenario("H")).fishery_yield[-1]
page.claim(
    "baranov",
    np.isclose(landed_share, 1),
    evidence=f"{landed_share:.0%} of it at high fishing; {baranov / killed:.0%} from starting numbers",
)
page.glue(landed_share=f"{100 * landed_share:.0f}")
page.verdicts()

# %% [markdown]
# **Try it.** The numbers of ages, regions and prey are only the lengths of lists.
# [Another fish stock](../workbench/another_stock.md) changes all three with one parameter file.
