"""The threads that enter the engine, so that the caller's own never does.

Starting a thread takes longer than a small search. So one that has finished waits a moment for the next call, and then ends.
"""

from __future__ import annotations

import _thread
import contextlib
import os
import sys
import threading
from collections import deque
from collections.abc import Callable
from queue import Empty, SimpleQueue

Task = Callable[[], Callable[[], None]]
"""Does its work, and returns what tells the caller so."""

_IDLE_SECONDS = 0.2

# Each operation on these is atomic. A lock would not do: the collector may call `run_soon` while this very thread holds it.
_idle: list[SimpleQueue[Task]] = []
_alive: set[int] = set()
_chores: deque[Callable[[], object]] = deque()


def run(task: Task) -> None:
    """Begins the task on an idle thread, or on a new one."""
    try:
        inbox = _idle.pop()
    except IndexError:
        inbox = SimpleQueue()
        threading.Thread(target=_serve, args=(inbox,), name="modcsa", daemon=True).start()
    inbox.put(task)


def run_soon(chore: Callable[[], object]) -> None:
    """Leaves a short chore to the next thread that begins a task or ends. A finalizer may call it."""
    _chores.append(chore)
    if not _alive:
        # The collector may run while `threading` holds one of its locks, and as the interpreter ends no thread can start.
        with contextlib.suppress(RuntimeError):
            _thread.start_new_thread(_do_chores, ())


def _serve(inbox: SimpleQueue[Task]) -> None:
    _alive.add(threading.get_ident())
    try:
        while _do_next(inbox):
            pass
    finally:
        _alive.discard(threading.get_ident())
        _do_chores()


def _do_next(inbox: SimpleQueue[Task]) -> bool:
    """Returns False when the thread is to end."""
    try:
        task = inbox.get(timeout=_IDLE_SECONDS)
    except Empty:
        try:
            _idle.remove(inbox)
        except ValueError:
            # A caller has just taken this thread, and its task is on the way.
            _do_chores()
            return True
        return False
    _do_chores()
    tell = task()
    # First, so that the caller's next call finds this thread.
    _idle.append(inbox)
    tell()
    return True


def _do_chores() -> None:
    with contextlib.suppress(IndexError):
        while _chores:
            _chores.popleft()()


def _forget() -> None:
    _idle.clear()
    _alive.clear()
    _chores.clear()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_forget)
