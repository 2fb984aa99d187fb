"""Names of a package that are imported on first use, so that importing the package costs nothing."""

import functools
import importlib
import sys


def import_on_use(package: str, name: str) -> object:
    """A name in a package's `__all__`, from the module that the package imports it from for type checkers."""
    if name not in sys.modules[package].__all__:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    home = _homes(package)[name]
    module = importlib.import_module(f".{home or name}", package)
    return getattr(module, name) if home else module


@functools.cache
def _homes(package: str) -> dict[str, str | None]:
    import ast
    import inspect

    nodes = ast.walk(ast.parse(inspect.getsource(sys.modules[package])))
    return {alias.name: node.module for node in nodes if isinstance(node, ast.ImportFrom) for alias in node.names}
