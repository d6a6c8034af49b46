# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     items: [fig1]
#     order: 1
#     check: trophic_core.papers.marshall2011:validate_production
# ---

# %% [markdown]
# # One flow, two explanations
#
# A predator is seen to eat very little of some prey. Does it hardly affect that prey, or has it eaten
# the prey down so far that there is little left to take? The flow alone cannot say. The same consumption
# fits a prey at {{ weak }} of its carrying capacity and one at {{ strong }}.
#
# A prey population of biomass $B$ produces new biomass at the logistic rate
#
# $$
# R_B = r B \left(1 - \frac{B}{K}\right). \tag{2}
# $$
#
# At a steady state this equals the consumption $C$, and the quadratic has two roots:
#
# $$
# B^* = \frac{K}{2}\left(1 \pm \sqrt{1 - \frac{4C}{rK}}\right). \tag{3}
# $$
#
# Without the predator the prey would return to $K$, so the **interaction strength** is $K - B^*$.
# The lower root is called **strong control**, and the upper **weak control**.

# %% tags=["parameters"]
profile = "standard"
overrides = {}
consumption = 0.1  # [0, 1e30] biomass per time: the observed consumption (assumed)
r = 1.0  # [1e-30, 1e30] per time: growth rate of the prey when rare (the paper's scaling)
K = 1.0  # [1e-30, 1e30] biomass: carrying capacity of the prey (printed)

# %%
import numpy as np
import pandas as pd

from trophic_core import energetics
from trophic_core.companion import style
from trophic_core.companion.page import Page

page = Page("marshall2011/production", profile, overrides)
biomass = np.linspace(0, K, 201)
production = energetics.prey_production(biomass, r, K)
flows = production[biomass <= K / 2]  # These crowd towards the peak, where the roots bend fastest.
roots = np.array([energetics.prey_equilibria(flow, r, K) for flow in flows])
observed = energetics.prey_equilibria(consumption, r, K)

figure, (left, right) = style.subplots(1, 2)
left.plot(biomass, production, color=style.BLACK)
frames = [{"series": "production", "biomass": biomass, "flow": production}]
for panel, line in ((left, left.axhline), (right, right.axvline)):
    line(consumption, color=style.GREY, linestyle=":", label="Observed consumption")
    panel.margins(y=0.08)
for control, colour, branch, root in zip(
    ("strong", "weak"), (style.RED, style.BLUE), roots.T, observed, strict=True
):
    left.plot(root, consumption, "o", color=colour, markersize=8)
    right.plot(flows, K - branch, color=colour, label=f"{control.capitalize()} control")
    right.plot(consumption, K - root, "o", color=colour, markersize=8)
    frames += [
        {"series": control, "biomass": branch, "flow": flows, "strength": K - branch},
        {
            "series": f"{control}, observed",
            "biomass": [root],
            "flow": consumption,
            "strength": K - root,
        },
    ]
left.set(xlabel="Prey biomass, $B$", ylabel="Production (biomass per time)", ylim=0)
right.set(xlabel="Consumption, $C$ (biomass per time)", ylabel="Interaction strength, $K - B^*$")
style.label_panels([left, right], upper=True)
style.legend_above(figure, right)
page.figure(
    "fig1",
    figure,
    pd.concat(map(pd.DataFrame, frames)),
    caption=f"""(A) Prey production, with the two biomasses at which it balances a consumption of
    {consumption:g}. (B) The interaction strength that each root implies. $r$ = {r:g}, $K$ = {K:g}.""",
    alt="""A hump of production against biomass is cut at two points by a level line. As consumption rises,
    the strong interaction weakens and the weak one strengthens, until they meet.""",
)

# %% [markdown]
# Raise the dotted line in (A) and the two points slide towards each other. More consumption makes a weak
# interaction stronger, as one would expect, but it makes a strong one *weaker*. The strongest control of all
# goes with the smallest flow, so the thin arrows of a food-web diagram cannot be dismissed. Above the top of the
# hump, $rK/4$, there is no steady state.
#
# ## Published against reproduced
#
# To test the idea as an experimenter would, we also remove the predator from the full model and
# measure how much the prey gains.

# %% tags=["paper"]
page.glue(strong=f"{observed[0] / K:.0%}", weak=f"{observed[1] / K:.0%}")
page.claim(
    "two_roots",
    np.allclose(energetics.prey_production(roots, r, K), flows[:, None])
    and (roots[:-1, 0] < roots[:-1, 1]).all(),
    evidence="biomasses {:.3f} and {:.3f} at the plotted flow".format(*observed),
)
strong, weak = (K - roots).T
for claim, strength, sign in (("strong_weakens", strong, -1), ("weak_strengthens", weak, 1)):
    change = f"from {strength[0]:.2f} to {strength[-1]:.2f}"
    page.claim(claim, (sign * np.diff(strength) > 0).all(), evidence=change)

gains = []
for flow in (0.02, 0.1, 0.2):
    steady = energetics.infer(energetics.Observation(consumption_1=flow))
    released = energetics.simulate(steady.rates, steady.biomass * [1, 1, 0], duration=50)
    gains.append(released.biomass[-1, 0] - steady.biomass[0])
page.claim(
    "low_flow_strongest",
    gains[0] > gains[1] > gains[2],
    evidence="removal frees {:.2f}, {:.2f} and {:.2f} at flows of 0.02, 0.1 and 0.2".format(*gains),
)
page.verdicts()

# %% [markdown]
# **Try it.** Take nearly all that the prey can produce, and the two explanations become hard to tell apart.
# `trophic run marshall2011/fig1 -p consumption=0.24`
