"""The names that workbench notebooks downloaded from an earlier book import."""

from pathlib import Path

from trophic_core.workbench import ChainPress, check_chain, check_predators, example
from trophic_core.workbench._labels import shortened

__all__ = ["ChainPress", "check_chain", "check_predators", "file_or_example", "shortened"]


def file_or_example(table: str, name: str) -> Path:
    return Path(table) if table else example(name)
