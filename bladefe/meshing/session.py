"""A private, quiet gmsh session."""

import ctypes
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from inspect import signature
from typing import Any

from bladefe.errors import AnalysisError

GMSH_LIBRARIES = "libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"
GMSH_CURE = (
    f"On Debian or Ubuntu run: sudo apt-get install {GMSH_LIBRARIES}. "
    "On ARM Linux install python3-gmsh instead, and run `make setup` to link it in."
    if sys.platform == "linux"
    else "Run: python -m pip install --force-reinstall gmsh"
)

# gmsh keeps one model for the whole process.
_LOCK = threading.RLock()


@contextmanager
def _signal_handlers_kept() -> Iterator[None]:
    """After gmsh starts, a write to a closed pipe or a polite kill would end the process on the spot.

    Python's C interface puts the handlers back, as `signal.signal` works in the main thread only.
    """
    if sys.platform == "win32":
        yield
        return
    address, number, python = ctypes.c_void_p, ctypes.c_int, ctypes.pythonapi
    handler_of = ctypes.PYFUNCTYPE(address, number)(("PyOS_getsig", python))
    handlers = {kind: handler_of(kind) for kind in (signal.SIGPIPE, signal.SIGTERM, signal.SIGHUP)}
    try:
        yield
    finally:
        for kind, handler in handlers.items():
            ctypes.PYFUNCTYPE(address, number, address)(("PyOS_setsig", python))(kind, handler)


def _imported_gmsh() -> Any:
    """Debian's gmsh takes over Ctrl-C as it is imported, which also fails outside the main thread."""
    set_handler = signal.signal
    if "gmsh" not in sys.modules:
        signal.signal = lambda *_: None
    try:
        import gmsh
    finally:
        signal.signal = set_handler
    return gmsh


@contextmanager
def gmsh_session() -> Iterator[Any]:
    """The gmsh module, started with none of the user's settings and stopped afterwards."""
    with _LOCK:
        try:
            gmsh = _imported_gmsh()
        except (ImportError, OSError) as error:
            raise AnalysisError(f"gmsh cannot be loaded ({error}). {GMSH_CURE}") from error
        if gmsh.isInitialized() if hasattr(gmsh, "isInitialized") else False:
            raise AnalysisError("gmsh is already in use in this process. Call gmsh.finalize() first.")
        # Releases that take this flag replace Python's handler for Ctrl-C unless it is off.
        flags = {"interruptible": False} if "interruptible" in signature(gmsh.initialize).parameters else {}
        with _signal_handlers_kept():
            gmsh.initialize(readConfigFiles=False, **flags)
        try:
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.option.setNumber("General.NumThreads", 1)
            yield gmsh
        finally:
            gmsh.finalize()


@contextmanager
def silenced() -> Iterator[None]:
    """OpenCASCADE prints to standard output past gmsh, where it would spoil `--json`."""
    if sys.stdout is None:  # A program with a window on Windows has none.
        yield
        return
    sys.stdout.flush()
    saved = os.dup(1)
    try:
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)
