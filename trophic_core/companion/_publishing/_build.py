"""`trophic build`: execute what is out of date, render the book, and only then publish."""

import shutil
import subprocess
import sys
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from filelock import FileLock, Timeout

from trophic_core import _fingerprint
from trophic_core._fingerprint import fingerprint
from trophic_core.companion._catalogue import _catalog
from trophic_core.companion._catalogue._request import Request
from trophic_core.companion._execution import _results
from trophic_core.companion._execution._results import WORK_FOLDER, Cache
from trophic_core.companion._publishing._book import Book
from trophic_core.companion._publishing._stage import staged_files
from trophic_core.companion._support import _files
from trophic_core.companion._support._context import Context
from trophic_core.companion._support._errors import BuildError, RequestError, without_colour

_RENDERERS = (
    "jupyter-book",
    "sphinx",
    "myst-parser",
    "sphinx-book-theme",
    "pydata-sphinx-theme",
    "sphinx-exercise",
)
_JUPYTER_BOOK = (
    "from trophic_core.companion._support._isolation import skip_slow_import; skip_slow_import(); "
    "from jupyter_book.cli.main import main; main()"
)


def build(targets: Sequence[str], profile: str, context: Context, out: Path, force: bool) -> None:
    notebooks = _catalog.all_notebooks()
    wanted = [n for target in targets for n in _catalog.select(target, notebooks)]
    wanted = wanted or [notebook for notebook in notebooks if notebook.default_build]
    work = out / WORK_FOLDER
    work.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(work / "lock").acquire(blocking=False)
    except Timeout:
        raise RequestError(f"another build is writing to {out}") from None
    with lock:
        cache = Cache(out)
        requests = [Request(notebook, profile) for notebook in notebooks]
        # Taken once, so that a source edited during the build is still stale at the next one.
        keys = {request.notebook.name: _results.key(request) for request in requests}
        found = {r.notebook.name: cache.find(r, keys[r.notebook.name]) for r in requests}
        executions = {name: execution for name, execution in found.items() if execution}
        stale = [
            r for r in requests if r.notebook in wanted and (force or not found[r.notebook.name])
        ]
        print(f"{len(stale)} to run, {len(executions)} in the cache", file=sys.stderr)
        if stale:
            from trophic_core.companion._execution._runner import (
                execute_all,  # papermill is slow to import.
            )

            def keep(execution: _results.Execution) -> None:
                name = execution.request.notebook.name
                executions[name] = cache.keep(execution, keys[name])

            execute_all(stale, context, out, keep)

        from trophic_core.companion._publishing import _agreement  # So is matplotlib.

        book = Book(profile, notebooks, executions)
        results = book.result_files() | _agreement.pictures(book)
        _files.mirror(staged_files(book, results), work / "stage", work / "stage.json")
        # The book carries its own copy of the results, so that its folder can travel alone.
        site = {**_files.tree(_render(work)), **results}
        published = results | {f"html/{name}": source for name, source in site.items()}
        _files.mirror(published, out, work / "published.json")
        _files.write_json(build_marker(out), {"profile": profile})


def build_marker(out: Path) -> Path:
    """The file that says at which profile the book in `out` was built."""
    return out / WORK_FOLDER / "book.json"


def _render(work: Path) -> Path:
    """Run Jupyter Book on the staged pages, if anything that it reads has changed."""
    stage, site = work / "stage", work / "site"
    renderers = [metadata.version(name) for name in _RENDERERS]
    state = {
        "structure": fingerprint(stage / "_config.yml", stage / "_toc.yml", renderers),
        # The API reference reads the package's docstrings.
        "sources": fingerprint(_files.tree(stage), sorted(_fingerprint.sources_now().values())),
        "made": _made(site),
    }
    earlier = _files.read_json(site / "state.json", {})
    if earlier != state:
        # Sphinx repeats no warning for an unchanged page, so a failed build must start afresh.
        # So must a damaged one.
        if any(earlier.get(name) != state[name] for name in ("structure", "made")):
            shutil.rmtree(site, ignore_errors=True)
        (site / "state.json").unlink(missing_ok=True)
        print("Rendering the book", file=sys.stderr)
        command = [sys.executable, "-X", "utf8", "-c", _JUPYTER_BOOK]
        command += ["build", "stage", "--path-output", "site", "-W", "--keep-going", "-q"]
        done = subprocess.run(
            command,
            cwd=work,
            capture_output=True,
            encoding="utf-8",
        )
        if done.returncode:
            problems = done.stderr.partition("Traceback (most recent")[0].strip() or done.stderr
            raise BuildError(f"the book did not render cleanly:\n{without_colour(problems)}")
        _files.write_json(site / "state.json", state | {"made": _made(site)})
    return site / "_build" / "html"


def _made(site: Path) -> str:
    """The fingerprint of Sphinx's pages, and of what it keeps for its next run."""
    return fingerprint(_files.tree(site / "_build"), _files.tree(site / "_build" / ".doctrees"))
