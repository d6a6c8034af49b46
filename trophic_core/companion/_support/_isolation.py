"""Keeping a user's own settings for matplotlib and IPython out of the results."""

import os
import sys
from pathlib import Path

_PERSONAL = ("MPLBACKEND", "MATPLOTLIBRC", "PYTHONSTARTUP")
# Notebooks and sweeps already fill the cores.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
_NO_SETTINGS = Path(__file__).with_name("matplotlibrc")


def drop_backend() -> None:
    """We use no backend of the user's, and one that matplotlib has dropped stops its import."""
    os.environ.pop("MPLBACKEND", None)


def skip_slow_import() -> None:
    """nbformat's validator builds a grammar for two seconds, if JupyterLab has installed one.

    No notebook uses it, and the validator does without.
    """
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


def kernel_environment(scratch: Path) -> dict[str, str]:
    """The environment of a kernel, whose IPython gets an empty profile below `scratch`."""
    kept = {name: value for name, value in os.environ.items() if name not in _PERSONAL}
    own = {"MATPLOTLIBRC": str(_NO_SETTINGS), "IPYTHONDIR": str(scratch / ".ipython")}
    return _ONE_THREAD | kept | own
