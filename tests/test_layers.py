"""Imports flow one way: each folder uses only the folders that its `__init__` names."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from common import ROOT

PACKAGE = ROOT / "nx_nishimori"
FOLDERS = sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py"))
MATHEMATICS = ["spectral", "paper", "sbm", "detect", "components", "correlations"]
ARRAY_MODULES = {
    "checks",
    "compiled",
    "edges",
    "known",
    "labels",
    "matching",
    "parallel",
    "progress",
    "solution",
}


def allowed(folder):
    docstring = ast.get_docstring(ast.parse((folder / "__init__.py").read_text(encoding="utf-8")))
    return set(re.findall(r"`(\w+)`", docstring.split("May import")[1]))


def imports(folder):
    """The full name of everything that the files under a folder import."""
    for path in folder.rglob("*.py"):
        package = ".".join(path.parent.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from (f"{module}.{alias.name}" for alias in node.names)


def own_imports(folder):
    names = {name.split(".")[1] for name in imports(folder) if name.startswith("nx_nishimori.")}
    return names - {folder.relative_to(PACKAGE).parts[0]}


@pytest.mark.parametrize(
    "folder", sorted(path.parent for path in PACKAGE.glob("*/**/__init__.py")), ids=lambda f: f.name
)
def test_a_folder_imports_only_the_folders_that_it_names(folder):
    assert own_imports(folder) & set(FOLDERS) <= allowed(folder)


def test_the_folders_form_no_cycle():
    order = TopologicalSorter({name: allowed(PACKAGE / name) for name in FOLDERS}).static_order()
    assert sorted(order) == FOLDERS


@pytest.mark.parametrize("name", MATHEMATICS)
def test_the_mathematics_sees_arrays_only(name):
    assert own_imports(PACKAGE / name) <= ARRAY_MODULES | set(MATHEMATICS)
    libraries = {module.split(".")[0] for module in imports(PACKAGE / name)}
    assert not libraries & {"networkx", "igraph", "pandas"}
