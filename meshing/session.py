"""Borrowing gmsh, which has one global state a process, and leaving it as it was found."""

import ctypes
import platform
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ..model import NoAnswerError

_lock = threading.Lock()

# Left to itself gmsh changes PATH and the locale for good. It obeys these flags, but calls them unknown unless hushed.
_ARGUMENTS = ("slipline", "-v", "1", "-noenv", "-nolocale")

DEBIAN_PACKAGES = "libglu1-mesa libgl1 libgomp1 libxcursor1 libxft2 libxinerama1 libxrender1"

_MISSING_LIBRARIES = """gmsh cannot load a system library that it needs ({error}). Install the libraries with
  sudo apt-get update && sudo apt-get install {debian}  # Debian, Ubuntu
  sudo dnf install mesa-libGLU libgomp libXcursor libXft libXinerama libXrender  # Fedora, RHEL
Commands that need no mesh work without them."""
_NOT_LOADED = "gmsh cannot load its library ({error}). Run: python -m pip install --force-reinstall gmsh"


def import_gmsh() -> Any:
    """The gmsh module, or an error that says how to make it load."""
    try:
        import gmsh
    except (OSError, TypeError) as error:  # on Windows, ctypes gives a TypeError for a library that was not found
        if platform.system() != "Linux":
            raise NoAnswerError(_NOT_LOADED.format(error=error)) from None
        raise NoAnswerError(_MISSING_LIBRARIES.format(error=error, debian=DEBIAN_PACKAGES)) from None
    return gmsh


@contextmanager
def _broken_pipes_as_before() -> Iterator[None]:
    """gmsh resets SIGPIPE as it starts, after which a closed pipe or socket would kill a notebook or a server.

    Python's C functions put the handler back from any thread, which `signal.signal` does not.
    """
    if (number := getattr(signal, "SIGPIPE", None)) is None:
        yield
        return
    handler = ctypes.c_void_p
    before = ctypes.PYFUNCTYPE(handler, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))(number)
    try:
        yield
    finally:
        ctypes.PYFUNCTYPE(handler, ctypes.c_int, handler)(("PyOS_setsig", ctypes.pythonapi))(number, before)


@contextmanager
def gmsh_model(options: Mapping[str, float]) -> Iterator[Any]:
    """gmsh with a new, empty model and `options` set. A session that the caller had opened is kept and restored."""
    gmsh = import_gmsh()
    with _lock:
        borrowed = gmsh.isInitialized()
        if not borrowed:
            with _broken_pipes_as_before():
                gmsh.initialize(list(_ARGUMENTS), readConfigFiles=False, interruptible=False)
        current = gmsh.model.getCurrent()
        before = {name: gmsh.option.getNumber(name) for name in options}
        views = set(gmsh.view.getTags())
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("slipline")
        try:
            yield gmsh
        finally:
            if borrowed:
                for view in set(gmsh.view.getTags()) - views:
                    gmsh.view.remove(view)
                gmsh.model.remove()
                gmsh.model.setCurrent(current)
                for name, value in before.items():
                    gmsh.option.setNumber(name, value)
            else:
                gmsh.finalize()
