"""A plain table with one flow to a row."""

from trophic_core._validation import ParameterError
from trophic_core.food_web._web import MAX_FLEETS, MAX_GROUPS, listed
from trophic_core.workbench._reading import Column, Grid, Record, read_table
from trophic_core.workbench.webs._findings import LIMITS, Findings
from trophic_core.workbench.webs._names import sounds_dead, sounds_inorganic
from trophic_core.workbench.webs._network import Node

COLUMNS = {
    "from": Column(aliases=("source", "prey", "donor", "resource")),
    "to": Column(may_be_empty=True, aliases=("target", "predator", "recipient", "consumer")),
    "flow": Column(
        "[0, 1e30]", may_be_empty=True, aliases=("flux", "value", "weight", "amount", "consumption")
    ),
    "biomass": Column("[0, 1e30]", optional=True, aliases=("stock",)),
    "kind": Column(
        choices=("producer", "consumer", "detritus", "nutrient", "fleet"),
        optional=True,
        aliases=("type",),
    ),
}
_OUTSIDE = ("import", "imports", "input", "inputs", "outside")
_LOSSES = dict.fromkeys(("export", "exports", "output", "outside"), "exported") | {
    "respiration": "respired"
}
_CATCHES = ("catch", "harvest", "fishery", "fisheries", "fishing")


def read_flows(grid: Grid, findings: Findings) -> list[Node]:
    table = read_table(grid, COLUMNS, LIMITS.rows)
    findings.add(table.reading)
    findings.columns += table.reading.columns
    nodes: dict[str, Node] = {}

    def node(name: str) -> Node:
        if name.casefold() not in nodes and len(nodes) >= MAX_GROUPS + MAX_FLEETS:
            raise ParameterError(f"{grid.source}: more than the limit of {MAX_GROUPS} groups")
        return nodes.setdefault(name.casefold(), Node(name))

    for record in table.records:
        source, target = record.values["from"], record.values.get("to")
        if (target is None) != ("flow" not in record.values):
            raise record.error("flow" if target else "to", "the cell is empty")
        if (
            source.casefold() in _LOSSES.keys() - _OUTSIDE
            or (target or "").casefold() in _OUTSIDE[:-1]
        ):
            raise record.error("", f"nothing can flow from {source} to {target}; are they swapped?")
        if source.casefold() not in _OUTSIDE:
            _describe(node(source), record)
        if target and target.casefold() not in _LOSSES:
            if source.casefold() in _OUTSIDE:
                _describe(node(target), record)
            node(target)
    for name, each in nodes.items():
        each.kind = each.kind or _kind(name)

    seen, repeated = set(), []
    for record in (record for record in table.records if "to" in record.values):
        pair = record.values["from"].casefold(), record.values["to"].casefold()
        repeated += [record.number] if pair in seen else []
        seen.add(pair)
        _add(nodes.get(pair[0]), nodes.get(pair[1]), record)
    if repeated:
        findings.warnings.append(
            f"The same flow is given again in {grid.places(repeated)}, and was added."
        )
    found = [each for each in nodes.values() if each.kind != "fleet"]
    if unknown := [
        n.name
        for n in found
        if n.respired is None and n.kind not in ("dead", "detritus", "nutrient")
    ]:
        who = "any group" if len(unknown) == len(found) else listed(unknown)
        findings.notes.append(
            f"No respiration is given, so none was taken off the production of: {who}."
        )
    return found


def _kind(name: str) -> str:
    if name in _CATCHES:
        return "fleet"
    return "dead" if sounds_dead(name) or sounds_inorganic(name) else "living"


def _describe(node: Node, record: Record) -> None:
    for column in ("biomass", "kind"):
        if column in record.values:
            before, now = getattr(node, column), record.values[column]
            if before not in (None, "", now):
                problem = f"{node.name} was given {before} above; it describes the row's `from`"
                raise record.error(column, problem)
            setattr(node, column, now)


def _add(source: Node | None, target: Node | None, record: Record) -> None:
    flow = record.values["flow"]
    if source is None and target is not None and target.kind != "fleet":
        target.imported += flow
    elif source is None or source.kind == "fleet":
        raise record.error("from", "imports must go to a group, and nothing can flow from a fleet")
    elif target is None:
        loss = _LOSSES[record.values["to"].casefold()]
        setattr(source, loss, (getattr(source, loss) or 0) + flow)
    else:
        flows = source.catch if target.kind == "fleet" else source.flows
        flows[target.name] = flows.get(target.name, 0) + flow
