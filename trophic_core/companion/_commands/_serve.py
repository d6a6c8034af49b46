"""`trophic serve`: the book, with every figure live."""

from pathlib import Path

from trophic_core.companion._publishing._build import build
from trophic_core.companion._support._context import Context


def serve(profile: str, context: Context, out: Path, port: int | None, browser: bool) -> None:
    build([], profile, context, out, force=False)
