# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     items: [fig2, tableS1]
#     order: 2
#     model: trophic_core.papers.marshall2011:Scenarios
#     varied: [diet.hold_prey_biomass]
# ---

# %% [markdown]
# # The model and its scenarios
#
# Ecologists can measure biomasses and flows far more easily than attack rates. So the paper runs its model
# backwards: it takes an observed steady state, finds the rates that must lie behind it, and asks whether
# that state could last.
#
# ## Forwards
#
# A predator $P$ eats two prey, $B_1$ and $B_2$. It also gains biomass from recruits, young that grew up on
# other food.
#
# $$
# \frac{dB_j}{dt} = r_j B_j \left(1 - \frac{B_j}{K_j}\right) - F_j \tag{1, 2}
# $$
#
# $$
# \frac{dP}{dt} = a P e^{-bP} + \mu (F_1 + F_2) - m P \tag{1, 8}
# $$
#
# Here $\mu$ is its efficiency, $m$ its mortality, and $\alpha_j$ below its attack rate.
# A **type I** predator is never satiated, and eats $F_j = \alpha_j B_j P$ (eq. 4). A **type II** predator can
# eat at most $C_{\max}$ for each unit of its biomass:
#
# $$
# F_j = \frac{C_{\max}\, \alpha_j B_j P}{C_{\max} + \alpha_1 B_1 + \alpha_2 B_2} \tag{6}
# $$
#
# ## Backwards
#
# We observe the predator's biomass $P^*$ and the flows $C_1$ and $C_2$. [Equation 3](production.md) gives
# each $B_j^*$. Setting $F_j = C_j$ gives the attack rates (eqs. 5 and 7). The paper takes $b = 1/P^*$, which puts
# the predator at the peak of its recruitment curve, and $a$ then balances the predator's budget (eq. 9).
# This fails, and no steady state exists, in three cases:
#
# - More of a prey is eaten than it can produce: $C_j > r_j K_j / 4$.
# - The predator eats more than it can: $C_1 + C_2 \ge C_{\max} P^*$.
# - Its food alone outweighs its deaths, $\mu (C_1 + C_2) > m P^*$, so that $a$ would be negative.
#
# ## Two measures of stability
#
# Both come from the Jacobian $J$, the matrix of each population's effect on each growth rate.
# The **return rate** is minus the largest real part of its eigenvalues: how fast a small disturbance fades in the
# end. If it is negative, the state is unstable. The **reactivity** is the largest eigenvalue of
# $(J + J^\mathsf{T})/2$: how fast a disturbance can grow at first. If it is positive, things may get worse before they
# get better. The most stable state has a high return rate and a negative reactivity.
#
# ## Three scenarios

# %% tags=["parameters"]
profile = "standard"
overrides = {}
feeding_rates = [0.1, 0.5]  # [1e-6, 1e6] per time: per-capita consumptions drawn in A (assumed)
diet_shares = [0.1, 0.9]  # (0, 1): shares of prey 1 drawn in B (assumed)
recruit_shares = [0.3, 0.85]  # [0, 1): shares of recruits drawn in C (assumed)

# %%
import numpy as np
import pandas as pd

from trophic_core import energetics
from trophic_core._pages import marshall2011 as paper
from trophic_core._pages import marshall2011_schematic as schematic
from trophic_core.companion import style
from trophic_core.companion.page import Page, parameter_table

page = Page("marshall2011/scenarios", profile, overrides)
scenarios = page.parameters(paper.Scenarios())
columns = {
    "(A) Per-capita consumption": (scenarios.feeding, "p_c", feeding_rates),
    "(B) Diet": (scenarios.diet, "p_D", diet_shares),
    "(C) Recruitment": (scenarios.recruits, "p_r", recruit_shares),
}
depth = max(len(values) for _, _, values in columns.values())
figure, axes = style.subplots(depth, 3, height=2.3 * depth, squeeze=False)
webs = {}
for column, (title, (scenario, symbol, values)) in enumerate(columns.items()):
    for row, value in enumerate(values):
        axes[row, column].set_title(
            f"{title}\n" * (row == 0) + f"${symbol}$ = {value:g}", loc="center"
        )
        seen = scenario.observation(value)
        try:
            steady = energetics.infer(seen)
        except energetics.NoSteadyState as error:
            page.warn(f"At {symbol} = {value:g} there is {error}.")
            continue
        webs[row, column] = {
            "axis": symbol,
            "value": value,
            **dict(zip(("prey_1", "prey_2", "predator"), steady.biomass, strict=True)),
            **schematic.flows(steady, (seen.consumption_1, seen.consumption_2)),
        }
data = pd.DataFrame(webs.values())
for panel in axes.flat:
    panel.set_axis_off()
for (row, column), web in webs.items():
    most_biomass = data[["prey_1", "prey_2", "predator"]].max(axis=None)
    most_flow = data[["consumption_1", "consumption_2", "recruits"]].max(axis=None)
    schematic.draw_web(axes[row, column], web, most_biomass, most_flow, show_recruits=column == 2)
page.figure(
    "fig2",
    figure,
    data,
    caption="""The three scenarios, each at contrasting points of its axis. The area of a solid box is in
    proportion to the biomass of the predator $P$ or a prey $B$, and the width of an arrow to the flow.
    $R$ is recruitment, which is drawn only where it is the subject.""",
    alt="""Six small food webs of one predator above two prey. In the first column the predator shrinks while
    the flows stay the same; in the second the main flow shifts from prey 2 to prey 1; in the third an arrow
    from recruits thickens.""",
)

# %% [markdown]
# In each scenario prey 1 is under strong control, which is why its box is small. (A) asks whether it matters
# that [a few voracious predators](feeding.md) take the flow, or many sparing ones. (B) moves
# [the diet](diet.md) from one prey to the other. (C) changes how much the predator is
# [subsidised by recruits](recruits.md).
#
# ## The values used
#
# The paper lists its values in a supplementary table that we did not have. This one is rebuilt from its text and captions,
# and says where each value comes from.

# %%
groups = {"3": "feeding", "4": "diet", "5": "recruits"}
listed = pd.concat(
    parameter_table(getattr(scenarios, group)).assign(Figure=number)
    for number, group in groups.items()
)
listed = listed[listed["Name"] != "`hold_prey_biomass`"]
rows = []
for _, entries in listed.groupby("Name", sort=False):
    first = entries.iloc[0]
    row = {"Parameter": f"{first['Symbol']} {first['Name']}", "Meaning": first["Meaning"]}
    row["Meaning"] += f" ({first['Unit']})" if first["Unit"] else ""
    values = dict(zip(entries["Figure"], entries["Value"], strict=True))
    row |= {f"Fig. {number}": values.get(number, "–") for number in groups}
    origins = entries["Origin"].str.replace(r"^printed.*", "printed", regex=True)
    figures = entries["Figure"].groupby(origins.to_numpy(), sort=False).agg(", ".join)
    row["Origin"] = "; ".join(
        origin if len(figures) == 1 else f"Fig. {numbers} {origin}"
        for origin, numbers in figures.items()
    )
    rows.append(row)
tidy = pd.DataFrame(
    {"figure": number}
    | {key: getattr(info, key) for key in ("name", "value", "unit", "meaning", "origin", "source")}
    for number, group in groups.items()
    for info in getattr(scenarios, group).describe()
    if info.name != "hold_prey_biomass"
)
page.table(
    "tableS1",
    tidy,
    shown=pd.DataFrame(rows),
    markup=True,
    caption=r"""The values of each scenario. A dash marks one that is not needed, or that follows from the scenario's
    axis. Figures 3A and 4B have no $C_{\max}$. Only Figures 4B and 4C hold prey biomass, and there $r$ follows from it.""",
)

# %% [markdown]
# ## Would it be different for a warm-blooded predator?
#
# The values suit fish. The paper says that a predator that eats more and converts less of it would shift the
# thresholds and keep the patterns, but gives no values. We triple both its intake and its $C_{\max}$, and divide its
# efficiency by five. The claim passes if, in all six panels, the return rate keeps its shape and no unstable
# stretch appears or vanishes.

# %% tags=["paper"]
rows = []
for name, fish in scenarios.panels().items():
    values = paper.axis(fish, 100)
    changes = {"efficiency": fish.efficiency / 5}
    changes |= {"max_consumption": 3 * fish.max_consumption} if fish.max_consumption else {}
    is_feeding = isinstance(fish, energetics.PerCapitaScenario)
    changes |= {} if is_feeding else {"predator_biomass": fish.predator_biomass / 3}
    row = {"Panel": name}
    for kind, sweep in (
        ("Fish", fish.sweep(values)),
        ("Endotherm", fish.replace(changes).sweep(3 * values if is_feeding else values)),
    ):
        row[f"{kind}: return rate"] = paper.trend(sweep.return_rate)
        row[f"{kind}: unstable (% of axis)"] = round(100 * (sweep.return_rate < 0).mean())
    rows.append(row)
compared = pd.DataFrame(rows)
page.table("endotherms", compared, caption="Each panel's pattern for two kinds of predator.")
same = compared["Fish: return rate"] == compared["Endotherm: return rate"]
same &= (compared.filter(like="unstable") > 0).nunique(axis=1) == 1
page.claim("endotherms", same.all(), evidence=f"the same in {same.sum()} of {len(same)} panels")

# %% [markdown]
# ## Published against reproduced

# %% tags=["paper"]
# Were the slope of recruitment zero, the predator's effect on itself would be food minus mortality.
seen = energetics.Observation()
without_slope = seen.efficiency * (seen.consumption_1 + seen.consumption_2) / seen.predator_biomass
slope = energetics.infer(seen).jacobian[2, 2] - (without_slope - seen.mortality)
page.claim("ricker_slope", round(slope, 12) + 0.0)

# Scale both flows together, so that the lowest flows are the strongest interactions with prey 1.
halves = {}
for kind, ceiling in (("type I", None), ("type II", seen.max_consumption)):
    rates = [
        energetics.infer(
            seen.replace(consumption_1=c, consumption_2=c, max_consumption=ceiling)
        ).return_rate
        for c in np.linspace(0.01, 0.24, 24)
    ]
    halves[kind] = np.reshape(rates, (2, -1)).mean(axis=1)
page.claim(
    "low_flow_stable",
    any(low > high for low, high in halves.values()),
    evidence="mean return rate at low and at high flows: "
    + "; ".join(f"{low:.3f} and {high:.3f} for {kind}" for kind, (low, high) in halves.items()),
)
page.verdicts()

# %% [markdown]
# **Try it.** Make prey 1 less productive. It must then be more abundant to supply the same flow, and its box grows.
# `trophic run marshall2011/fig2 -p feeding.r_1=0.25`
