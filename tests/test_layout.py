"""The rules of docs/architecture.md that import-linter cannot state."""

import ast
import graphlib
import importlib.util
import tomllib
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
FOLDERS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["package-dir"]
MODULES = {
    ".".join([package, *file.relative_to(ROOT / folder).with_suffix("").parts]): file
    for package, folder in FOLDERS.items()
    for file in (ROOT / folder).rglob("*.py")
}


def imported_by(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            for alias in node.names:
                options = (f"{base}.{alias.name}", f"{base}.{alias.name}.__init__", base, f"{base}.__init__")
                yield next(name for name in options if name in MODULES)


def test_no_circle_of_imports_passes_through_a_packages_own_file():
    order = graphlib.TopologicalSorter({name: set(imported_by(name)) for name in MODULES}).static_order()
    assert set(order) == set(MODULES)


def test_no_folder_but_the_commands_has_much_over_twenty_loose_files():
    counts = Counter(file.parent for file in MODULES.values() if file.name != "__init__.py")
    assert [folder for folder, count in counts.items() if count > 22 and folder != ROOT / "cli"] == []
