"""The rules of docs/contributing.md that a machine can check."""

import ast
import sys

import pytest

from tests.support import ROOT

# A folder imports only from itself and from those before it.
ORDER = [
    *(
        f"hicnom_py.{name}"
        for name in (
            *("common", "runtime", "geometry", "task", "equipment", "gis", "site", "acoustics"),
            *("assessment", "mitigation", "output", "maps", "report", "companions", "commands"),
        )
    ),
    *(f"hinput_py.{name}" for name in ("job", "dialogue", "terminal")),
]
SOURCES = sorted(path for package in ("hicnom_py", "hinput_py") for path in (ROOT / package).rglob("*.py"))
each_module = pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.relative_to(ROOT).as_posix())


def nodes(path):
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def imports(path):
    """Yield the full name of everything that a module imports, at its top or in a function."""
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def folder(name, depth=2):
    return ".".join(name.split(".")[:depth])


def private(name):
    return name.startswith("_") and not name.endswith("__")


@each_module
def test_imports_run_one_way(path):
    module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
    imported = list(imports(path))
    ours = [name for name in imported if folder(name) in ORDER]
    if module.startswith("hicnom_py"):
        assert not [name for name in imported if name.startswith("hinput_py")]
    if module.split(".")[1] in ("__init__", "__main__"):
        return
    assert not [name for name in ours if ORDER.index(folder(name)) > ORDER.index(folder(module))]
    if folder(module) in ("hicnom_py.common", "hicnom_py.runtime", "hicnom_py.task"):
        assert {folder(name, 1) for name in imported} <= {"hicnom_py", *sys.stdlib_module_names}

    # An engine is reached through the contract, and no companion leans on another.
    for name in ours:
        closed = folder(name) in ("hicnom_py.acoustics", "hicnom_py.companions")
        if closed and ROOT.joinpath(*name.split(".")[:3]).is_dir():
            assert folder(name, 3) == folder(module, 3)


@each_module
def test_names_are_plain_and_private_ones_stay_at_home(path):
    assert not any(map(private, path.relative_to(ROOT).with_suffix("").parts))
    ours = [name for name in imports(path) if folder(name) in ORDER]
    assert not [name for name in ours if any(map(private, name.split(".")))]
    attributes = [node for node in nodes(path) if isinstance(node, ast.Attribute) and private(node.attr)]
    own = {node.attr for node in attributes if ast.unparse(node.value) == "self"}
    allowed = {"_replace", "_asdict", "_fields", "_make", "_exit"}  # of NamedTuple and os
    assert {node.attr for node in attributes} <= own | allowed


@each_module
def test_only_its_engine_knows_a_method_by_name(path):
    """Callers ask for a capability. The table of methods and the help texts may name one."""
    if "iso9613" not in path.parts:
        compared = [node for node in nodes(path) if isinstance(node, ast.Compare)]
        assert not [ast.unparse(node) for node in compared if "'iso9613'" in ast.unparse(node)]
