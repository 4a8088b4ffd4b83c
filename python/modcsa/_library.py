"""Loads the compiled search, once in each process.

A forked child inherits the library's runtime without its threads, and perhaps with one of its locks held. So the child
never enters that runtime: it loads a copy of the file, which starts one of its own.
"""

from __future__ import annotations

import contextlib
import ctypes
import mmap
import os
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path

PATH = Path(__file__).with_name("modcsa_native" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so"))

# MODCSA_VERSION in modcsa.h.
_VERSION = 1
_SMALLEST_HEAP = 256 << 20

_lock = threading.Lock()
_library: ctypes.CDLL | None = None
_loads = 0


def library() -> ctypes.CDLL:
    """The library with its runtime started. Call it only from one of `_threads`, as the runtime keeps state in each."""
    global _library, _loads
    with _lock:
        if _library is None:
            if not PATH.exists():
                raise ImportError(f"{PATH} is missing. Install modcsa from a wheel, or build it with `pip install .` in a clone.")
            with _heap_within_address_limit():
                _loads += 1
                loaded = ctypes.CDLL(str(PATH)) if _loads == 1 else _load_copy()
                loaded.modcsa_call.argtypes = [ctypes.c_char_p, ctypes.c_void_p, ctypes.c_int32, ctypes.c_void_p]
                loaded.modcsa_call.restype = ctypes.c_void_p
                loaded.modcsa_free.argtypes = [ctypes.c_void_p]
                loaded.modcsa_release.argtypes = [ctypes.c_int64]
                if loaded.modcsa_version() != _VERSION:
                    raise ImportError(f"{PATH} is from another version of modcsa. Install the package again.")
                if not loaded.modcsa_start():
                    raise MemoryError("modcsa cannot start a thread.")
            _library = loaded
        return _library


def is_current(loaded: ctypes.CDLL) -> bool:
    """False in a forked child, for its parent's library."""
    return loaded is _library


def _load_copy() -> ctypes.CDLL:
    if sys.platform == "linux":
        # A file in memory works where the temporary folder forbids programs. Not every Python has os.memfd_create.
        with contextlib.suppress(OSError, AttributeError), open(ctypes.CDLL(None).memfd_create(b"modcsa", 1), "wb") as copy:
            copy.write(PATH.read_bytes())
            copy.flush()
            # The loader knows libraries by their paths, so each generation of children spells its own.
            return ctypes.CDLL(f"/proc/self/fd/{'./' * _loads}{copy.fileno()}")
    try:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, PATH.name)
            path.write_bytes(PATH.read_bytes())
            return ctypes.CDLL(str(path))
    except (OSError, ValueError) as error:
        raise RuntimeError(f"modcsa cannot start again in this forked process ({error}). Use multiprocessing's spawn method.") from error


@contextlib.contextmanager
def _heap_within_address_limit() -> Iterator[None]:
    """The runtime reserves addresses for its whole heap as it starts, and aborts the process if `ulimit -v` forbids that."""
    name = "DOTNET_GCHeapHardLimit"
    heap = _heap_limit()
    if heap is None or name in os.environ:
        yield
        return
    # Without background collection, .NET 10 crashes when its heap reaches the last addresses of so tight a range.
    settings = {name: f"{heap:X}", "DOTNET_GCRegionRange": f"{heap * 3 // 2:X}", "DOTNET_gcConcurrent": "1"}
    os.environ.update(settings)
    try:
        yield
    finally:
        for key in settings:
            del os.environ[key]


def _heap_limit() -> int | None:
    if sys.platform == "win32":
        return None
    import resource

    free = resource.getrlimit(resource.RLIMIT_AS)[0]
    if free == resource.RLIM_INFINITY:
        return None
    while free >= 2 * _SMALLEST_HEAP:
        with contextlib.suppress(OSError), mmap.mmap(-1, free, flags=mmap.MAP_PRIVATE, prot=0):
            # The rest is for the threads' stacks, for Python and for forked children.
            return free // 3 >> 22 << 22
        free = free * 7 // 8
    raise MemoryError(f"modcsa needs {2 * _SMALLEST_HEAP >> 20} MB of address space to start, which this process's limit (ulimit -v) does not leave.")


def _forget() -> None:
    global _lock, _library
    _lock, _library = threading.Lock(), None


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_forget)
