"""Claims and their verdicts as Markdown."""

from collections import Counter
from collections.abc import Iterable, Sequence

from trophic_core.companion._catalogue._claims import VERDICTS, Choice, Claim, Outcome, Slip
from trophic_core.companion._display._markdown import cell, directive, escape, table

Judged = Sequence[tuple[Claim, Outcome]]
_MARKS = {"reproduced": "✓", "differs": "≠", "erratum": "!", "uncheckable": "?"}
_PLURALS = {"differs": "differ", "erratum": "errata"}
_EXTRACTION = "This is one sign or digit, so it may be damage in our extracted copy of the text."


def badge(verdict: str, text: str = "", *, firm: bool = True) -> str:
    look = f"verdict {verdict}" + ("" if firm else " depends")
    return f'<span class="{look}">{_MARKS[verdict]} {text or verdict}</span>'


def tally(judged: Judged) -> str:
    """One line that counts the verdicts, and those that turn on a choice of ours."""
    counts = Counter((outcome.verdict, outcome.is_firm) for _, outcome in judged)
    badges = " ".join(
        badge(verdict, f"{n} {_PLURALS.get(verdict, verdict) if n > 1 else verdict}", firm=firm)
        for verdict in VERDICTS
        for firm in (True, False)
        if (n := counts[verdict, firm])
    )
    loose = any(not outcome.is_firm for _, outcome in judged)
    depend = " (dashed: depends on a choice of ours)" if loose else ""
    return f"{len(judged)} claim{'s' * (len(judged) != 1)}: {badges}{depend}"


def claims_table(judged: Judged) -> str:
    """Published against reproduced. The notes and the choices follow the table, each once."""
    rows = []
    notes: dict[str, int] = {}
    for claim, outcome in judged:
        note = claim.note + (
            f" {_EXTRACTION}" if claim.slip and claim.slip.may_be_extraction else ""
        )
        mark = f" <sup>{notes.setdefault(note, len(notes) + 1)}</sup>" if note else ""
        within = f" <small>within {outcome.tolerance}</small>" if outcome.tolerance else ""
        verdict = badge(outcome.verdict, firm=outcome.is_firm)
        rows.append(
            [
                f"{escape(claim.statement)} <small>{escape(claim.where)}</small>",
                escape(claim.published.replace("<=", "≤").replace(">=", "≥")) + within,
                escape(outcome.reproduced),
                f"{verdict}{mark} <small>{claim.basis}</small>{_firmness(claim, outcome)}",
            ]
        )
    parts = [table(["Claim", "Published", "Reproduced", "Verdict"], rows)]
    parts.append("\n".join(f"{number}. {note}" for note, number in notes.items()))
    choices = {c.key: c for claim, o in judged if o.cases for c in claim.depends_on}
    if choices:
        parts += ["We varied these choices of ours:", choices_list(choices.values())]
    return "\n\n".join(filter(None, parts))


def claims_block(judged: Judged) -> str:
    return directive("container", "claims", claims_table(judged))


def choices_list(choices: Iterable[Choice]) -> str:
    return "\n".join(
        f"- **{escape(choice.label)}** ({'; '.join(map(cell, choice.values))}). "
        + " ".join(choice.reason.split())
        for choice in choices
    )


def slip_text(slip: Slip) -> str:
    caveat = f" {_EXTRACTION}" if slip.may_be_extraction else ""
    return f"**{escape(slip.where)}.** {' '.join(slip.summary.split())}{caveat}"


def _firmness(claim: Claim, outcome: Outcome) -> str:
    if not outcome.cases:
        return ""
    holds = f"holds in {outcome.passes} of {outcome.case_count} cases"
    if outcome.is_firm:
        return f' <small class="firmness">firm: {holds} ({escape(claim.choices_text)})</small>'
    flips = escape("; ".join(c.label for c in claim.depends_on if outcome.flips_with(c.key)))
    return f' <small class="firmness"><b>depends on {flips}</b>: {holds}</small>'
