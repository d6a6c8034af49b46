"""Executing one notebook with papermill, in a kernel of the calling interpreter."""

import contextlib
import logging
import sys
import threading
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbformat import NotebookNode

from trophic_core.companion._catalogue._request import Request
from trophic_core.companion._execution import _source
from trophic_core.companion._support import _isolation
from trophic_core.companion._support._context import Context
from trophic_core.companion._support._errors import (
    BuildError,
    reported_by_kernel,
    without_colour,
)

# What these log, we report ourselves, with the notebook's name.
logging.getLogger("papermill").setLevel(logging.CRITICAL)


class Kernels:
    """Executes notebooks, from any number of threads, and can stop them all."""

    def __init__(self) -> None:
        self._managers: list[AsyncKernelManager] = []
        self._stopped = threading.Event()

    def execute(self, request: Request, context: Context, working_folder: Path) -> NotebookNode:
        name = request.notebook.name
        try:
            return papermill.execute_notebook(
                _source.to_execute(request),
                None,
                parameters=request.injected(),
                progress_bar=False,
                kernel_manager_class=self._manager_class(context, working_folder),
                start_timeout=300,
                # A kernel with workers needs a moment to release what it shares with them.
                shutdown_kernel="graceful"
                if context.jobs > 1 and request.notebook.sweeps
                else "immediate",
            )
        except papermill.PapermillExecutionError as error:
            if failure := reported_by_kernel(error.evalue, name):
                raise failure from None
            traceback = without_colour("\n".join(error.traceback))
            first_line = error.source.strip().partition("\n")[0]
            raise BuildError(
                f"{name} failed in code cell {error.exec_count} ({first_line}): "
                f"{error.ename}: {error.evalue}\n{traceback}"
            ) from None
        except RuntimeError as error:
            raise BuildError(f"{name} failed: {error}") from None

    def stop(self) -> None:
        self._stopped.set()
        for manager in self._managers:
            with contextlib.suppress(AttributeError, OSError):  # Not started, or already gone.
                manager.provisioner.process.kill()  # type: ignore[union-attr]

    def _manager_class(self, context: Context, working_folder: Path) -> type:
        kernels = self
        environment = _isolation.kernel_environment(working_folder) | context.environment()
        arguments = ["-m", "ipykernel_launcher", "-f", "{connection_file}", "--log-level=ERROR"]

        class Manager(AsyncKernelManager):
            @property
            def kernel_spec(self) -> KernelSpec:
                # Not the installed "python3" kernel, which may belong to another environment.
                return KernelSpec(argv=[sys.executable, *arguments], language="python")

            async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
                if kernels._stopped.is_set():
                    raise RuntimeError("stopped")
                kernels._managers.append(self)
                options |= {"env": environment, "cwd": str(working_folder)}
                await super().start_kernel(**options)

        return Manager
