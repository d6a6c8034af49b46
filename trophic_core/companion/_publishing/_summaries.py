"""The parts of the book that are made from many notebooks. Prose names them as `{{ name }}`."""

import html
from collections import Counter
from collections.abc import Callable

from trophic_core import _fingerprint
from trophic_core.companion._catalogue import _catalog
from trophic_core.companion._catalogue._claims import BASES, VERDICTS
from trophic_core.companion._catalogue._papers import Paper
from trophic_core.companion._display._markdown import directive, table
from trophic_core.companion._display._verdicts import Judged, badge, claims_block
from trophic_core.companion._publishing._book import Book
from trophic_core.companion._publishing._notebook_page import anchor

_NOTHING = "None in this build."


def scoreboard(book: Book, part: str) -> str:
    """Verdicts by paper; on a paper's own page, by basis."""
    if any(paper.key == part for paper in book.papers):
        return _by_basis(book.judged(part))
    groups = {f"[{p.name}](/{p.key}/ledger.md)": book.judged(p.key) for p in book.papers}
    return _counts("Paper", groups | {"**All**": book.judged()})


def _by_basis(judged: Judged) -> str:
    groups = {basis: [pair for pair in judged if pair[0].basis == basis] for basis in BASES}
    used = {basis: pairs for basis, pairs in groups.items() if pairs}
    return _counts("Basis", used | {"**All**": judged})


def _counts(heading: str, groups: dict[str, Judged]) -> str:
    rows = []
    for name, judged in groups.items():
        counts = Counter(outcome.verdict for _, outcome in judged)
        rows.append([name, str(len(judged)), *(str(counts[verdict]) for verdict in VERDICTS)])
    counted = table([heading, "Claims", *map(badge, VERDICTS)], rows)
    return directive("container", "scoreboard", counted)


def contents(book: Book, part: str) -> str:
    rows = [
        [f"[{n.title}](/{n.name}.md)", ", ".join(filter(None, map(_catalog.label, n.items)))]
        for n in book.notebooks
        if n.part == part
    ]
    if not any(items for _, items in rows):
        return "\n".join(f"- {link}" for link, _ in rows)
    return table(["Page", "Regenerates"], rows)


def ledger_page(book: Book, paper: Paper) -> str:
    parts = [
        "# Every claim",
        f"Each result that {paper.name} states, beside ours. "
        "[How claims are judged](/scoreboard.md) explains the verdicts and tolerances.",
        scoreboard(book, paper.key),
    ]
    for execution in book.built(paper.key):
        if execution.judged:
            notebook = execution.request.notebook
            parts += [f"## [{notebook.title}](/{notebook.name}.md)", claims_block(execution.judged)]
    return "\n\n".join(parts) + "\n"


def _with_verdict(verdict: str) -> Callable[[Book, str], str]:
    def summary(book: Book, part: str) -> str:
        parts = []
        for paper in book.papers:
            judged = [pair for pair in book.judged(paper.key) if pair[1].verdict == verdict]
            pages = {f"{paper.key}/{claim.page}" for claim, _ in judged}
            links = [f"[{n.title}](/{n.name}.md)" for n in book.notebooks if n.name in pages]
            if judged:
                parts += [
                    f"### {paper.name}",
                    f"Shown in: {'; '.join(links)}.",
                    claims_block(judged),
                ]
        return "\n\n".join(parts) or _NOTHING

    return summary


def _count(verdict: str) -> Callable[[Book, str], str]:
    return lambda book, part: str(sum(verdict in ("", o.verdict) for _, o in book.judged()))


def gallery(book: Book, part: str) -> str:
    """For the front page: its links are relative to the book's root."""
    parts = []
    for paper in book.papers:
        cards = [
            f'<a href="{execution.request.notebook.name}.html#{anchor(paper.key, shown.name)}">'
            f'<img loading="lazy" src="results/{paper.key}/{shown.name}.png" '
            f'alt="{html.escape(" ".join(shown.alt.split()))}">{_catalog.label(shown.name)}</a>'
            for execution, shown in sorted(
                ((e, shown) for e in book.built(paper.key) for shown in e.shown),
                key=lambda pair: pair[1].name,
            )
            if shown.kind == "figure" and shown.name in execution.request.notebook.items
        ]
        if cards:
            grid = directive("raw", "html", f'<div class="gallery">{"".join(cards)}</div>')
            parts += [f"**[{paper.name}](/{paper.key}/index.md)**", grid]
    return "\n\n".join(parts) or _NOTHING


def run_times(book: Book, part: str) -> str:
    rows = []
    for notebook in book.notebooks:
        execution = book.executions.get(notebook.name)
        seconds = f"{execution.record['seconds']:.1f}" if execution else "not built"
        claims = str(len(execution.judged)) if execution else ""
        rows.append([f"[{notebook.name}](/{notebook.name}.md)", seconds, claims])
    return table(["Notebook", "Seconds", "Claims checked"], rows)


def versions(book: Book, part: str) -> str:
    return table(["Package", "Version"], _fingerprint.versions().items())


SUMMARIES: dict[str, Callable[[Book, str], str]] = {
    "scoreboard": scoreboard,
    "scoreboard_by_basis": lambda book, part: _by_basis(book.judged()),
    "contents": contents,
    "gallery": gallery,
    "run_times": run_times,
    "versions": versions,
    "profile": lambda book, part: book.profile,
    "count": _count(""),
    "count.reproduced_fitted": lambda book, part: str(
        sum(c.basis == "fitted" and o.verdict == "reproduced" for c, o in book.judged())
    ),
    **{f"count.{verdict}": _count(verdict) for verdict in VERDICTS},
    **{f"claims.{verdict}": _with_verdict(verdict) for verdict in VERDICTS},
}
