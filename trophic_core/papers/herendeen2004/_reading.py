"""What we take the paper's words to mean, and how a page tries the other meanings."""

import functools
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from trophic_core.companion.page import Finding, Page

Findings = dict[str, Finding]
Printed = Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One meaning for each of the paper's loose words. The defaults decide the verdicts.

    Each field is a choice in the paper's `claims.toml`, which gives its range and the reason.
    """

    large: float = 0.5
    roughly: float = 0.25
    usually: float = 0.66
    dominates: float = 2
    small_grade: float = 0.1
    large_grade: float = 0.75
    graded_levels: Literal["levels 1 and 2", "herbivores", "all levels"] = "levels 1 and 2"
    strength: Literal["span", "elasticity"] = "span"
    efficiency: Literal["share of input", "share of both inputs"] = "share of input"
    gap_base: Literal["simulated", "calculated"] = "simulated"
    changes_meant: Literal["calculated", "simulated"] = "calculated"
    zero_over_zero: Literal["no effect", "a ratio"] = "no effect"
    compared: Literal["factors", "changes"] = "factors"
    requires: Literal["doubles the effect", "rarely large without"] = "doubles the effect"
    upset: float = 2.0

    def is_large(self, factors: ArrayLike) -> np.ndarray:
        """Whether each factor passes on a large share of a change."""
        return np.abs(factors) >= self.large

    def is_roughly(self, found: ArrayLike, stated: ArrayLike) -> bool:
        """Whether every value that was found is about the stated one."""
        return bool(np.allclose(found, stated, rtol=self.roughly, atol=0))


def judge(
    page: Page,
    check: Callable[[Reading], Findings],
    choices: Iterable[str],
    other_cases: Mapping[str, Sequence[Findings]] | None = None,
) -> None:
    """Give a page the findings of `check`, under our reading and under each value of `choices`.

    `other_cases` holds the findings under choices that are not readings, such as the seed.
    """
    check = functools.cache(check)
    cases = {
        name: [check(Reading(**{name: value})) for value in page.choice(name)] for name in choices
    }
    page.claims(check(Reading()), {**cases, **(other_cases or {})})


def printed_values(page: Page) -> dict[str, str]:
    """The published side of each claim, for showing that one printed value contradicts another."""
    claims = tomllib.loads(page.data("claims.toml").read_text(encoding="utf-8"))["claim"]
    return {claim["id"]: claim["published"] for claim in claims}
