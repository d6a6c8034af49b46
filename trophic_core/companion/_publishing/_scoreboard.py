"""The ledger summed up: verdicts by paper and by basis, the papers' slips, and our choices."""

from trophic_core.companion._catalogue._claims import BASES, VERDICTS, Slip
from trophic_core.companion._catalogue._papers import Paper
from trophic_core.companion._display._markdown import directive, escape, table
from trophic_core.companion._display._verdicts import Judged, badge, claims_block, slip_text
from trophic_core.companion._publishing._book import Book
from trophic_core.companion._publishing._notebook_page import verdicts

NOTHING = "None in this build."
_LEGEND = (
    "A plain number counts firm verdicts. A number "
    '<span class="depends">in a dashed outline</span> counts verdicts that change with '
    "[a choice of ours](/scoreboard.md#how-firm-a-verdict-is)."
)


def scoreboard(book: Book, part: str) -> str:
    """Verdicts by paper; on a paper's own page, by basis."""
    if any(paper.key == part for paper in book.papers):
        return by_basis(book.judged(part))
    groups = {f"[{p.name}](/{p.key}/ledger.md)": book.judged(p.key) for p in book.papers}
    return _counts("Paper", groups | {"**All**": book.judged()})


def by_basis(judged: Judged) -> str:
    groups = {basis: [pair for pair in judged if pair[0].basis == basis] for basis in BASES}
    used = {basis: pairs for basis, pairs in groups.items() if pairs}
    return _counts("Basis", used | {"**All**": judged})


def ledger_page(book: Book, paper: Paper) -> str:
    parts = [
        "# Every claim",
        f"This page sets each result of {paper.name} beside ours. "
        "[How claims are judged](/scoreboard.md) explains the verdicts and tolerances.",
        scoreboard(book, paper.key),
    ]
    for execution in book.built(paper.key):
        if execution.judged:
            notebook = execution.request.notebook
            parts += [f"## [{notebook.title}](/{notebook.name}.md)", claims_block(execution.judged)]
    return "\n\n".join(parts) + "\n"


def with_verdict(book: Book, verdict: str) -> str:
    """Each paper's claims with one verdict. Errata are listed by the slip that causes them."""
    parts = []
    for paper in book.papers:
        if judged := [pair for pair in book.judged(paper.key) if pair[1].verdict == verdict]:
            parts.append(f"### {paper.name}")
            if found := slips(judged):
                listed = (
                    f"{number}. {slip_text(slip)} It touches {_number(len(touched), 'claim')}. "
                    + _shown_in(book, touched)
                    for number, (slip, touched) in enumerate(found, start=1)
                )
                parts.append("\n".join(listed))
            else:
                parts.append(_shown_in(book, judged))
            parts.append(verdicts(judged))
    return "\n\n".join(parts) or NOTHING


def choices(book: Book) -> str:
    """Each choice that changes a verdict, with the number of claims that it bears on."""
    rows = []
    for paper in book.papers:
        for key, choice in paper.choices.items():
            outcomes = [outcome for _, outcome in book.judged(paper.key) if key in outcome.cases]
            if flipped := sum(outcome.flips_with(key) for outcome in outcomes):
                name = f"[{paper.name}](/{paper.key}/ledger.md)"
                rows.append([name, escape(choice.label), str(len(outcomes)), str(flipped)])
    header = ["Paper", "Our choice", "Claims that rest on it", "Verdicts that it changes"]
    summary = f"<summary>The {len(rows)} choices that change a verdict</summary>"
    return f"<details>{summary}\n\n{table(header, rows)}\n\n</details>" if rows else NOTHING


def slips(judged: Judged) -> list[tuple[Slip, Judged]]:
    """The distinct slips behind the errata, each with the claims that it touches."""
    errata = [(claim, outcome) for claim, outcome in judged if outcome.verdict == "erratum"]
    distinct = {(claim.paper, claim.slip): claim.slip for claim, _ in errata if claim.slip}
    return [
        (slip, [pair for pair in errata if (pair[0].paper, pair[0].slip) == key])
        for key, slip in distinct.items()
    ]


def _counts(heading: str, groups: dict[str, Judged]) -> str:
    rows = [
        [name, str(len(judged)), *(_count(judged, verdict) for verdict in VERDICTS)]
        for name, judged in groups.items()
    ]
    parts = [table([heading, "Claims", *map(badge, VERDICTS)], rows)]
    if any(not outcome.is_firm for judged in groups.values() for _, outcome in judged):
        parts.append(_LEGEND)
    return directive("container", "scoreboard", "\n\n".join(parts))


def _count(judged: Judged, verdict: str) -> str:
    firm = [outcome.is_firm for _, outcome in judged if outcome.verdict == verdict]
    text = str(sum(firm))
    if not all(firm):
        text += f' <span class="depends">+ {firm.count(False)}</span>'
    if verdict == "erratum" and (found := slips(judged)):
        text += f" <small>{_number(len(found), 'slip')}</small>"
    return text


def _shown_in(book: Book, judged: Judged) -> str:
    pages = {f"{claim.paper}/{claim.page}" for claim, _ in judged}
    links = [f"[{n.title}](/{n.name}.md)" for n in book.notebooks if n.name in pages]
    return f"(Shown in {'; '.join(links)})"


def _number(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
