import pytest

from tests.sandbox import Sandbox
from trophic_core.companion._support import _isolation

_isolation.drop_backend()
_isolation.skip_slow_import()


@pytest.fixture
def sandbox(tmp_path):
    return Sandbox(tmp_path / "copy")
