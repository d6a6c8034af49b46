"""The program of a kernel: ipykernel, which can be put back as it was before a notebook ran."""

import contextlib
import gc
import importlib
import os
import random
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

_HOME = Path.cwd()
_restore: Callable[[], None] | None = None


def main(connection_file: str, modules: Sequence[str]) -> None:
    """Start the kernel, and import the modules while the command is still getting ready."""
    gc.set_threshold(100_000)  # Imports and figures make many objects, and little garbage.
    for unused in ("debugpy", "coverage"):  # ipykernel and numba import these if they can.
        sys.modules.setdefault(unused, None)  # type: ignore[arg-type]
    from ipykernel.kernelapp import IPKernelApp

    application = IPKernelApp.instance()
    application.initialize(
        ["-f", connection_file, "--log-level=ERROR", "--HistoryManager.enabled=False"]
    )
    for module in ("trophic_core.companion.page", *modules):
        with contextlib.suppress(Exception):  # The notebook will meet it, and name the cell.
            importlib.import_module(module)
    gc.freeze()
    application.start()


def begin(folder: str, environment: dict[str, str]) -> None:
    """Get ready for a notebook, whose first cell will be number 1."""
    global _restore
    _restore = _snapshot()
    os.environ.update(environment)
    os.chdir(folder)
    _shell().execution_count = 1


def end() -> None:
    """Leave the notebook's folder, so that the command can move or delete it."""
    os.chdir(_HOME)


def clear() -> None:
    """Undo all that a notebook leaves behind, except its imports and compiled code."""
    from trophic_core.companion._sweeps._workers import Workers

    for found in gc.get_objects():
        if type(found) is Workers:
            found.close()
    _shell().reset()
    _shell().user_ns["__spec__"] = None  # The reset removes it, and spawning a worker reads it.
    _shell().set_custom_exc((), lambda *_, **__: None)
    if _restore:
        _restore()
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
    # A notebook may have altered a result that a function has remembered.
    for name, module in list(sys.modules.items()):
        if name.startswith("trophic_core."):
            for value in list(vars(module).values()):
                if hasattr(type(value), "cache_clear"):
                    value.cache_clear()
    gc.collect()
    gc.freeze()  # What is left stays, so the next collection need not look at it.


def _snapshot() -> Callable[[], None]:
    """A function that puts the settings of the process and its libraries back as they are now."""
    import matplotlib as mpl
    import numpy as np
    import pandas as pd

    environment, path = dict(os.environ), list(sys.path)
    errors, printing = np.geterr(), np.get_printoptions()
    contexts = contextlib.ExitStack()
    contexts.enter_context(warnings.catch_warnings())
    contexts.enter_context(mpl.rc_context())

    def restore() -> None:
        warnings.simplefilter("ignore")  # Of pandas' deprecated options.
        pd.reset_option("all")
        contexts.close()
        np.seterr(**errors)
        np.set_printoptions(**printing)
        np.random.seed()  # noqa: NPY002
        random.seed()
        os.environ.clear()
        os.environ.update(environment)
        sys.path[:] = path

    return restore


def _shell() -> Any:
    from IPython import get_ipython

    return get_ipython()
