"""A flow network as its file gives it, and the guess of what each compartment is."""

import collections
import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from trophic_core import food_web
from trophic_core._validation import ParameterError
from trophic_core.food_web._web import check_names, listed
from trophic_core.workbench.webs._findings import Findings
from trophic_core.workbench.webs._names import Names, sounds_inorganic


@dataclass
class Node:
    """The fields of a `Compartment`. `kind` may still be empty, or just `living` or `dead`."""

    name: str
    kind: str = ""
    biomass: float | None = None
    imported: float = 0.0
    flows: dict[str, float] = field(default_factory=dict)
    catch: dict[str, float] = field(default_factory=dict)
    exported: float = 0.0
    respired: float | None = None


def compartments(
    nodes: Sequence[Node], producers: Sequence[str], findings: Findings
) -> list[food_web.Compartment]:
    """Unless `producers` names them, they are the living groups that take in no organic matter."""
    check_names([node.name for node in nodes])
    kinds: dict[str, Any] = {node.name: node.kind for node in nodes}
    known = Names(
        name for name, kind in kinds.items() if kind not in ("dead", "detritus", "nutrient")
    )
    chosen = {known.require(name, "living group in producers:") for name in producers}
    sources = collections.defaultdict(list)
    for node in nodes:
        if node.kind == "dead":
            kinds[node.name] = "nutrient" if sounds_inorganic(node.name) else "detritus"
        for target in (target for target, flow in node.flows.items() if flow):
            sources[target].append(node.name)

    guessed = []
    for name, kind in kinds.items():
        if name in chosen:
            kinds[name] = "producer"
        elif kind == "living":
            eats = chosen or any(kinds[source] != "nutrient" for source in sources[name])
            kinds[name] = "consumer" if eats else "producer"
            guessed += [] if eats else [name]
    if guessed:
        findings.notes.append(
            "The producers were taken to be the living groups that eat nothing in the web. If that "
            'is wrong, name them all, as in -p producers="A; B".'
        )
    if pools := [name for name, kind in kinds.items() if kind == "nutrient"]:
        findings.notes.append(
            f"These were read as inorganic, so flows into them count as respired: {listed(pools)}."
        )
    if all(kind in ("detritus", "nutrient") for kind in kinds.values()):
        raise ParameterError("the web has no living group")
    return [
        food_web.Compartment(**dataclasses.asdict(node) | {"kind": kinds[node.name]})
        for node in nodes
    ]
