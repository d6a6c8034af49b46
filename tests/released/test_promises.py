"""What was written against a release, or stored with one, keeps working."""

import inspect
import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tests.released import public_api
from tests.sandbox import ROOT
from trophic_core.companion._catalogue import _catalog, _request

HERE = Path(__file__).parent


def snapshot():
    promised = {}
    for line in (HERE / "public_api.txt").read_text(encoding="utf-8").splitlines():
        name, bracket, arguments = line.partition("(")
        function = eval(f"lambda {arguments[:-1]}: None") if bracket else None
        promised[f"trophic_core.{name}"] = function and inspect.signature(function)
    return promised


def takes_every_call_of(old, new):
    def positional(signature):
        return [p.name for p in signature.parameters.values() if p.kind < p.KEYWORD_ONLY]

    def required(signature):
        fixed = (
            p
            for p in signature.parameters.values()
            if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        )
        return {p.name for p in fixed if p.default is p.empty}

    return (
        positional(new)[: len(positional(old))] == positional(old)
        and set(old.parameters) <= set(new.parameters)
        and required(new) <= required(old)
    )


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        (lambda a, b=1, c=2, *, d=3: 0, True),
        (lambda a, b: 0, False),
        (lambda a, c=1: 0, False),
        (lambda a, c=2, b=1: 0, False),
        (lambda a, *, b=1: 0, False),
    ],
)
def test_the_comparison_of_signatures_sees_a_break(new, kept):
    assert takes_every_call_of(inspect.signature(lambda a, b=1: 0), inspect.signature(new)) == kept


def test_every_name_in_the_snapshot_is_there_and_takes_the_same_calls():
    today = public_api.entries()
    broken = [
        name
        for name, old in snapshot().items()
        if name not in today
        or (old and not (today[name] and takes_every_call_of(old, today[name])))
    ]
    assert not broken


def test_a_new_public_name_is_added_on_purpose_and_documented():
    assert not set(public_api.entries()) - set(snapshot()), "add them to public_api.txt"
    reference = "".join(p.read_text("utf-8") for p in (ROOT / "book/manual").glob("api*.md"))
    for module in public_api.modules():
        assert f"automodule:: {module.__name__}\n" in reference
        things = [getattr(module, name) for name in module.__all__]
        assert not [thing for thing in things if inspect.isfunction(thing) and not thing.__doc__]


def test_a_notebook_downloaded_from_the_first_release_runs(tmp_path):
    cells = json.loads((HERE / "case1.ipynb.json").read_bytes())["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    assert "trophic_core._pages" in code
    command = [sys.executable, "-X", "utf8", "-c", code]
    shown = subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")
    assert "fig3: " in shown
    assert ": reproduced" in shown


def test_a_parameter_file_of_the_first_release_opens_whole():
    file = HERE / "cohort.toml"
    request = _request.make(_catalog.find_one("munch2005/fig2"), "standard", file=file)
    ran = request.notebook.parameters().replace(request.overrides).values() | request.settings
    stored = tomllib.loads(file.read_text(encoding="utf-8"))
    assert stored.items() <= json.loads(json.dumps(ran)).items()
