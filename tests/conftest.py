import os
import shutil
import tempfile

import pytest

from tests.sandbox import Sandbox
from trophic_core.companion._support import _isolation

_isolation.drop_backend()
_isolation.skip_slow_import()


def pytest_configure(config):
    """nbval's kernels get none of the user's IPython start-up files, as in a build."""
    empty = tempfile.TemporaryDirectory()
    config.add_cleanup(empty.cleanup)
    os.environ["IPYTHONDIR"] = empty.name


@pytest.fixture
def sandbox(tmp_path):
    return Sandbox(tmp_path / "copy")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    names = ("chromium", "google-chrome", "chromium-browser", "chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("the browser test needs Chromium or Chrome on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-quic"])
