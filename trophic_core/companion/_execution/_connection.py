"""The connection to a running kernel, over which papermill executes notebooks."""

import json
import logging
import queue
import subprocess
import time
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.asynchronous import AsyncKernelClient
from jupyter_core.utils import ensure_event_loop, run_sync
from nbformat import NotebookNode

from trophic_core.companion._catalogue._request import Request
from trophic_core.companion._execution import _source
from trophic_core.companion._execution._kernel import CellHook
from trophic_core.companion._support._errors import BuildError, reported_by_kernel, without_colour

_START_SECONDS = 300
_MAIN = "trophic_core.companion._execution._kernel_main"

# What these log, we report ourselves, with the notebook's name.
logging.getLogger("papermill").setLevel(logging.CRITICAL)


class Connection:
    """To papermill, this is the manager of a kernel that is running and must be left so.

    A kernel that has died, or that does not start, raises `RuntimeError`.
    """

    has_kernel = True

    def __init__(self, process: "subprocess.Popen[bytes]", connection_file: Path) -> None:
        self._process = process
        self._client = _Client(process)
        self._deadline = time.monotonic() + _START_SECONDS
        self._client.load_connection_info(self._read_when_written(connection_file))
        self._client.open()
        try:
            run_sync(self._wait_for_output)()
        except BaseException:
            self._client.stop_channels()
            raise

    def client(self) -> AsyncKernelClient:
        return self._client

    def call(self, function: str, *arguments: Any) -> None:
        """Call a function of the kernel's own program, and wait for it."""
        code = f"__import__('sys').modules[{_MAIN!r}].{function}(*{arguments!r})"
        reply = run_sync(self._reply_to)(self._client.execute(code, silent=True))
        if reply["status"] != "ok":
            raise RuntimeError(f"{reply.get('ename')}: {reply.get('evalue')}")

    def execute(self, request: Request, on_cell: CellHook | None) -> NotebookNode:
        name, source = request.notebook.name, _source.to_execute(request)

        def executed(cell: NotebookNode, cell_index: int, **_: Any) -> None:
            if on_cell:  # papermill has added the cell of parameters.
                on_cell(cell, (cell_index + 1) / (len(source.cells) + 1))

        try:
            return papermill.execute_notebook(
                source,
                None,
                parameters=request.injected(),
                progress_bar=False,
                km=self,
                on_cell_executed=executed,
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

    def close(self) -> None:
        self._client.stop_channels()
        ensure_event_loop().close()

    def _read_when_written(self, connection_file: Path) -> Any:
        """The kernel chooses its own ports, so no other process can take them in between."""
        while True:
            try:
                return json.loads(connection_file.read_bytes())
            except (OSError, ValueError):
                self._require_starting()
                time.sleep(0.01)

    async def _wait_for_output(self) -> None:
        """Output is lost until its socket has joined, so ask until some arrives."""
        while True:
            await self._reply_to(self._client.kernel_info(), is_starting=True)
            try:
                await self._client.get_iopub_msg(timeout=0.05)
                return
            except queue.Empty:
                self._require_starting()

    async def _reply_to(self, request_id: str, is_starting: bool = False) -> dict[str, Any]:
        while True:
            try:
                reply = await self._client.get_shell_msg(timeout=0.1)
            except queue.Empty:
                self._require_starting() if is_starting else self._require_alive()
                continue
            if reply["parent_header"].get("msg_id") == request_id:
                return reply["content"]

    def _require_starting(self) -> None:
        self._require_alive()
        if time.monotonic() > self._deadline:
            raise RuntimeError(f"Kernel did not start in {_START_SECONDS} seconds")

    def _require_alive(self) -> None:
        if self._process.poll() is not None:
            raise RuntimeError("Kernel died")


class _Client(AsyncKernelClient):
    """It stays open between notebooks. Opening a client anew takes a quarter of a second."""

    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        super().__init__()
        self._process = process

    def open(self) -> None:
        super().start_channels(stdin=False, hb=False, control=False)

    def start_channels(self, *_: Any, **__: Any) -> None:
        pass

    async def wait_for_ready(self, *_: Any, **__: Any) -> None:
        pass

    async def is_alive(self) -> bool:
        return self._process.poll() is None
