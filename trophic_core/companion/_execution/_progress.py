"""The progress display: live on a terminal, and plain lines in a log."""

import time
from collections.abc import Mapping
from datetime import timedelta
from pathlib import Path
from typing import Self

from rich.console import Console
from rich.live import Live
from rich.text import Text

from trophic_core.companion._support import _files
from trophic_core.companion._sweeps._workers import PROGRESS_FILE

_LOG_EVERY_SECONDS = 20


class Display:
    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0
        self._console = Console(stderr=True, highlight=False, markup=False, soft_wrap=True)
        self._live = Live(console=self._console, transient=True, auto_refresh=False)
        self._logged = time.monotonic()

    def __enter__(self) -> Self:
        if self._console.is_terminal:
            self._live.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._live.stop()

    def finished(self, name: str, seconds: float) -> None:
        self._done += 1
        self._console.print(f"[{self._done}/{self._total}] {name} ({seconds:.1f} s)")

    def running(self, folders: Mapping[str, Path]) -> None:
        lines = "\n".join(_status(name, folder) for name, folder in folders.items())
        if self._console.is_terminal:
            self._live.update(Text(lines, style="dim"), refresh=True)
        elif lines and time.monotonic() - self._logged > _LOG_EVERY_SECONDS:
            self._logged = time.monotonic()
            self._console.print(lines)


def sweep(folder: Path) -> tuple[float, str] | None:
    """How far the sweep of the notebook in `folder` has come, as a share and in words."""
    try:
        state = _files.read_json(folder / PROGRESS_FILE)
    except PermissionError:  # Windows, while the file is being replaced.
        return None
    if not state or state["done"] == state["total"]:
        return None
    done, total, left = state["done"], state["total"], round(state["seconds_left"])
    return done / total, f"{state['label'] or 'sweep'} {done}/{total}, {timedelta(0, left)} left"


def _status(name: str, folder: Path) -> str:
    _, text = sweep(folder) or (0, "running")
    return f"  {name}: {text}"
