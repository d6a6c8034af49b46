# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     order: 6
#     model: trophic_core.papers.marshall2011:Scenarios
#     varied: [diet.hold_prey_biomass]
#     digits: 3
#     profiles: {quick: {states_per_panel: 2}}
# ---

# %% [markdown]
# # Do the measures predict real disturbances?
#
# Return rate and reactivity describe infinitely small disturbances. Do they say what happens in the full model?
# For small pushes they do, to within {{ small_error }} per unit time. For large pushes they can mislead: a state can be
# stable, and yet not survive the loss of {{ fragile }} of one prey.
#
# We push each population up in turn, simulate, and combine the three responses into a matrix that takes any push to its
# later effect. Its greatest stretch over the first instant gives a measured reactivity, and its largest eigenvalue
# after five time units a measured return rate. No derivative is used.

# %% tags=["parameters"]
profile = "standard"
overrides = {}
pushes = [1e-05, 0.1]  # [1e-6, 10]: sizes of the pushes, as shares of each biomass
states_per_panel = 4  # [1, 100]: steady states taken from each panel of Figures 3 to 5

# %%
import numpy as np
import pandas as pd

from trophic_core import energetics
from trophic_core._pages import marshall2011 as paper
from trophic_core.companion import style
from trophic_core.companion.page import Page

page = Page("marshall2011/disturbances", profile, overrides)
panels = page.parameters(paper.Scenarios()).panels()


def measured(steady, push):
    """Return rate and reactivity, from simulations alone."""
    runs = [
        energetics.simulate(steady.rates, steady.biomass * (1 + push * unit), 5, points=1001)
        for unit in np.eye(3)
    ]
    effect = np.stack([run.biomass - steady.biomass for run in runs], axis=-1) / (
        push * steady.biomass
    )
    time = runs[0].time
    return {
        "return_rate": -np.log(np.abs(np.linalg.eigvals(effect[-1])).max()) / time[-1],
        "reactivity": np.log(np.linalg.norm(effect[1], 2)) / time[1],
    }


rows = []
for name, scenario in panels.items():
    sweep = scenario.sweep(paper.axis(scenario, 2 * states_per_panel + 1)[1::2])
    for gap in paper.gaps({name: sweep}):
        page.warn(gap)
    for value, steady in zip(sweep.values, sweep.states, strict=True):
        for push in pushes if steady else ():
            rows += [
                (name, value, push, measure, getattr(steady, measure), found)
                for measure, found in measured(steady, push).items()
            ]
compared = pd.DataFrame(rows, columns=["panel", "value", "push", "measure", "linear", "simulated"])

figure, axes = style.subplots(1, 2, height=3.6)
for panel, (_, points) in zip(axes, compared.groupby("measure", sort=False), strict=True):
    panel.axline((0, 0), slope=1, color=style.GREY, linewidth=0.8)
    for position, (push, group) in enumerate(points.groupby("push")):
        look = {"mfc": "none", "markersize": 7} if position else {}
        panel.plot(
            group["linear"], group["simulated"], "o", label=f"Push of {100 * push:g}%", **look
        )
    panel.set_xlabel("From the Jacobian (per unit time)")
axes[0].set_ylabel("From simulation (per unit time)")
style.label_panels(axes, ["Return rate", "Reactivity"], upper=True)
style.legend_above(figure, axes[0])
page.figure(
    "linear_against_simulated",
    figure,
    compared,
    caption=f"The two measures at {states_per_panel} steady states from each panel of Figures 3 to 5. The line is equality.",
    alt="Points for tiny pushes lie on the line of equality. Points for larger pushes lie close to it.",
)

# %% [markdown]
# ## How hard a push can a stable state take?
#
# Neither measure says how far the pull of a steady state reaches. Below, we take stable states of Figures 4C and 5,
# suddenly make prey 1 scarcer or more abundant, and see whether it ever comes back.

# %% tags=["paper"]
factors = (0.1, 0.3, 0.7, 1.5, 3, 10)
figure, axes = style.subplots(1, 2, height=3.2, sharey=True)
rows = []
for panel, name, values, label in (
    (axes[0], "4C", (0.1, 0.2, 0.3), paper.DIET),
    (axes[1], "5", (0.72, 0.8, 0.88), "Share from recruits, $p_r$"),
):
    for value in values:
        steady = panels[name].steady_state(value)
        for factor in factors:
            start = steady.biomass * [factor, 1, 1]
            run = energetics.simulate(steady.rates, start, 40 / steady.return_rate, points=2)
            is_back = np.allclose(run.biomass[-1], steady.biomass, rtol=0.01)
            fate = (
                "Returns"
                if is_back
                else "Prey 1 dies out"
                if "prey 1" in run.extinctions
                else "Does not return"
            )
            rows.append((name, value, steady.return_rate, factor, fate))
    panel.set(xlabel=label, xticks=values, yscale="log")
    panel.axhline(1, color=style.GREY, linestyle=":")
    panel.margins(x=0.12)
fates = pd.DataFrame(rows, columns=["panel", "value", "return_rate", "factor", "fate"])
markers = {"Returns": "o", "Prey 1 dies out": "X", "Does not return": "s"}
for (name, fate), group in fates.groupby(["panel", "fate"]):
    look = {"color": style.COLOURS[list(markers).index(fate)], "markersize": 8, "label": fate}
    axes[int(name == "5")].plot(group["value"], group["factor"], markers[fate], **look)
axes[0].set_ylabel("Factor by which prey 1 is changed")
axes[0].set_yticks(factors, labels=[f"{factor:g}" for factor in factors])
axes[0].minorticks_off()
style.label_panels(axes, ["Figure 4C", "Figure 5"], upper=True)
entries = {
    line.get_label(): line for panel in axes for line in panel.get_legend_handles_labels()[0]
}
figure.legend(handles=list(entries.values()), loc="outside upper center", ncols=3)
page.figure(
    "large_pushes",
    figure,
    fates,
    caption="What follows a sudden change in prey 1. Every one of these states has a positive return rate.",
    alt="Nearly all states recover from every push. At the highest share of recruits, a moderate loss wipes the prey out.",
)
smallest = compared[compared["push"] == min(pushes)]
page.glue(
    small_error=f"{(smallest['linear'] - smallest['simulated']).abs().max():.5f}",
    fragile=f"{1 - fates.loc[fates['fate'] == 'Prey 1 dies out', 'factor'].max():.0%}",
)

# %% [markdown]
# Most of these states recover even from a tenfold change, however slowly. The exception is near the upper edge of
# Figure 5's stable range, where a tipping point lies just below the steady state. A scarcer prey 1 fills the predator
# less, so each survivor is hunted harder, and the predator, kept up by recruits, does not starve. The return rate
# does not warn of this: the last state of (A) recovers more slowly than the last of (B), and yet is the safer.
#
# ## Published against reproduced
#
# The paper's discussion notes that the two measures often disagree, and that only an intermediate coupling of
# predator and prey does well on both. We count the panels in which one measure improves while the other worsens
# over at least a twentieth of the axis. For coupling we use the axis of Figure 3A.

# %% tags=["paper"]
sweeps = {name: scenario.sweep(paper.axis(scenario, 100)) for name, scenario in panels.items()}
disagree = [
    name
    for name, sweep in sweeps.items()
    if (np.diff(sweep.return_rate) * np.diff(sweep.reactivity) > 0).mean() >= 0.05
]
page.claim("measures_disagree", len(disagree) >= 3, evidence=f"in panels {', '.join(disagree)}")
coupling = sweeps["3A"]
page.claim(
    "loose_and_tight",
    coupling.reactivity[0] < 0 < coupling.reactivity[-1]
    and coupling.return_rate[0] < coupling.return_rate[-1],
    evidence=f"return rate {paper.span(coupling.return_rate)}; reactivity {paper.span(coupling.reactivity)}",
)
best = coupling.values[[coupling.return_rate.argmax(), coupling.reactivity.argmin()]]
page.claim(
    "intermediate_best",
    coupling.values[0] < best.min() and best.max() < coupling.values[-1],
    evidence="return rate is best at p_c = {:.2f}, and reactivity at {:.2f}".format(*best),
)
first_moves = smallest.query("panel == '4B' and measure == 'reactivity'")["simulated"]
page.claim(
    "moves_back", first_moves.max() < 0, evidence="in each state simulated, for small pushes"
)
page.verdicts()

# %% [markdown]
# **Try it.** Double each population in turn, and see how far the points leave the line.
# `trophic run marshall2011/disturbances -p pushes=0.1,1`
