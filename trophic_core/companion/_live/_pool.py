"""A fixed number of warm kernels, each lent to one run at a time."""

import asyncio
from collections.abc import Callable

from trophic_core.companion._execution._kernel import Kernel

SIZE = 2
"""One can take over at once when the other is cancelled, or busy for another page."""


class Pool:
    def __init__(self, start: Callable[[], Kernel]) -> None:
        self._start = start
        self._kernels: set[Kernel] = set()
        # The last to be used is the first to be lent, since it has loaded what its page needs.
        self._idle: asyncio.LifoQueue[Kernel] = asyncio.LifoQueue()
        self._is_closed = False
        for _ in range(SIZE):
            self._idle.put_nowait(self._new())

    @property
    def is_busy(self) -> bool:
        return self._idle.empty()

    async def take(self) -> Kernel:
        kernel = await self._idle.get()
        return kernel if kernel.is_fit else self._instead_of(kernel)

    def give_back(self, kernel: Kernel) -> None:
        if self._is_closed:
            return
        if kernel.is_fit:
            kernel.clear()
            self._idle.put_nowait(kernel)
        else:  # Its successor is still cold, so it goes behind the others.
            warm = [self._idle.get_nowait() for _ in range(self._idle.qsize())]
            for waiting in (self._instead_of(kernel), *reversed(warm)):
                self._idle.put_nowait(waiting)

    def close(self) -> None:
        self._is_closed = True
        for kernel in self._kernels:
            kernel.close()

    def _new(self) -> Kernel:
        self._kernels.add(kernel := self._start())
        return kernel

    def _instead_of(self, kernel: Kernel) -> Kernel:
        kernel.close()
        self._kernels.remove(kernel)
        return self._new()
