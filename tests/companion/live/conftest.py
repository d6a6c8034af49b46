import os

import pytest
from filelock import FileLock

from tests.companion.live import toy_book
from tests.live_server import Server

SERVE = ("-m", "trophic_core", "serve", "--port", "0", "--jobs", "1", "--no-browser")


@pytest.fixture(scope="package")
def toy(tmp_path_factory):
    return toy_book.write(tmp_path_factory.mktemp("live") / "copy")


@pytest.fixture(scope="package")
def serve(toy, tmp_path_factory):
    """Starts a server. The first of pytest's workers to do so builds the book for them all."""
    shared = tmp_path_factory.getbasetemp()
    out = (shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared) / "live book"

    def start():
        with FileLock(f"{out}.lock"):
            server = Server(toy.start(*SERVE, "--out", out))
        server.out = out
        return server

    return start


@pytest.fixture(scope="module")
def server(serve):
    server = serve()
    yield server
    if server.process.returncode is None:
        # One test breaks a notebook on purpose. Only the server's own tracebacks have the colon.
        assert "Traceback (most recent call last):" not in server.stop()
