"""`trophic serve`: the book, with every figure live."""

import webbrowser
from pathlib import Path

from trophic_core.companion._live import _server
from trophic_core.companion._publishing._build import build, build_marker
from trophic_core.companion._support import _files
from trophic_core.companion._support._context import Context


def serve(
    profile: str | None, context: Context, out: Path, port: int | None, browser: bool
) -> None:
    """With no profile, a book that is already in `out` keeps its own."""
    profile = profile or _files.read_json(build_marker(out), {}).get("profile", "standard")

    def announce(address: str) -> None:
        print(f"The live book: {address}\nPress Ctrl-C to stop.", flush=True)
        if browser:
            webbrowser.open(address)

    with _server.listen(port) as listener:  # First, so that a bad port does not cost a build.
        book = build([], profile, context, out, force=False)
        _server.run(listener, (out / "html").absolute(), book.executions, announce)
