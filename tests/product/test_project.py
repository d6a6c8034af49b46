import ast
import re
import subprocess
import sys
import tomllib
from importlib import metadata

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import trophic_core
from tests.sandbox import ROOT
from trophic_core.companion._catalogue import _catalog, _claims, _papers

MODELS = ("food_chain", "recruitment", "energetics", "size_structure", "prey_pulses")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_models_load_neither_jupyter_nor_plots():
    code = "".join(f"import trophic_core.{model}\n" for model in MODELS)
    loaded = subprocess.check_output(
        [sys.executable, "-c", code + "import sys; print(*sys.modules)"], text=True
    ).split()
    assert not {"matplotlib", "pandas", "IPython", "nbformat", "trophic_core.companion"} & set(
        loaded
    )


def test_the_companion_imports_no_model():
    for path in (ROOT / "trophic_core/companion").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not any(model in ast.unparse(node) for model in MODELS), path


def test_every_dependency_is_pinned_to_a_version_that_it_allows():
    pins = [Requirement(line) for line in (ROOT / "constraints.txt").read_text().splitlines()]
    assert not any(pin.url for pin in pins)
    extras = [text for extra in PROJECT["optional-dependencies"].values() for text in extra]
    for wanted in map(Requirement, PROJECT["dependencies"] + extras):
        name = canonicalize_name(wanted.name)
        versions = [next(iter(pin.specifier)).version for pin in pins if pin.name == name]
        assert versions and all(version in wanted.specifier for version in versions), wanted


def test_the_conda_environment_and_the_citation_agree_with_the_project():
    python, _, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert python == PROJECT["requires-python"].replace(">=", "python=")
    extras = ",".join(sorted(PROJECT["optional-dependencies"], reverse=True))
    assert pip == {"pip": ["-c constraints.txt", f"-e .[{extras}]"]}
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert citation["version"] == trophic_core.__version__ == metadata.version(PROJECT["name"])


def test_the_readmes_scoreboard_is_the_recorded_one():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    for paper in _papers.load_papers(notebook.part for notebook in _catalog.all_notebooks()):
        verdicts = [claim.verdict for claim in paper.claims]
        counts = " | ".join(str(verdicts.count(verdict)) for verdict in _claims.VERDICTS)
        assert re.search(rf"^\| {paper.name} \|[^|]+\| {counts} \|$", readme, re.MULTILINE)


def test_jupyter_book_at_the_root_says_in_one_line_what_to_run(tmp_path):
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", "."]
    done = subprocess.run(
        [*command, "--path-output", tmp_path], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    assert "`trophic build`" in line
