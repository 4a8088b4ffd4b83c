"""Calls the compiled engine. src/Native/modcsa.h describes the other side.

Each call runs on a thread of its own, without the GIL, while the caller's thread stays in Python: there it can take
Ctrl-C, show progress and run the user's callback.
"""

from __future__ import annotations

import _thread
import contextlib
import ctypes
import json
import os
import threading
import weakref
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, spelled
from ._library import is_current, library

Message = dict[str, Any]

TYPES = [np.dtype(name) for name in ("uint8", "bool", "int32", "int64", "float32", "float64")]
"""In the order of modcsa_type."""

_POLL_SECONDS = 0.05
# By modcsa_status.
_ERRORS: dict[int, type[Exception]] = {1: InputError, 2: MemoryError, 3: OSError}


class _Buffer(ctypes.Structure):
    _fields_ = (("data", ctypes.c_void_p), ("length", ctypes.c_int64), ("type", ctypes.c_int32))


class _Reply(ctypes.Structure):
    _fields_ = (
        ("status", ctypes.c_int32),
        ("count", ctypes.c_int32),
        ("buffers", ctypes.POINTER(_Buffer)),
        ("json", ctypes.c_char_p),
        ("error", ctypes.c_char_p),
    )


class _Control(ctypes.Structure):
    _fields_ = (("cancel", ctypes.c_int32), ("version", ctypes.c_int32), ("progress", ctypes.c_char * 1024))


class Handle:
    """A graph or a result that the engine keeps for as long as this object lives."""

    def __init__(self, native: ctypes.CDLL, number: int) -> None:
        self.number = number
        self._native = native
        weakref.finalize(self, _release, native, number).atexit = False  # type: ignore[misc]  # The stubs lack this documented property.

    @property
    def is_alive(self) -> bool:
        """A forked child has an engine of its own, which knows nothing of its parent's."""
        return is_current(self._native)


def _release(native: ctypes.CDLL, number: int) -> None:
    if is_current(native):
        # The collector may call this while `threading` holds one of its locks, and as the interpreter ends no thread can start.
        with contextlib.suppress(RuntimeError):
            _thread.start_new_thread(native.modcsa_release, (number,))


@dataclass
class Reply:
    """What a call returned, and whether Ctrl-C cut it short."""

    message: Message
    interrupted: bool


def call(operation: str, request: Mapping[str, object], label_of: Callable[[str], object] = str) -> Message:
    """Runs an operation that has no use for a partial result. `label_of` spells the columns that an error names."""
    reply = watch(operation, request, lambda _: False, label_of)
    if reply.interrupted:
        raise KeyboardInterrupt
    return reply.message


def watch(operation: str, request: Mapping[str, object], report: Callable[[Message], bool], label_of: Callable[[str], object] = str) -> Reply:
    """Runs an operation, passing its progress to `report`, which returns True to stop it. A second Ctrl-C does not wait for the reply."""
    running = _Call({"operation": operation, **request}, label_of)
    try:
        running.start()
        try:
            while not running.wait():
                if (progress := running.progress()) is not None and report(progress):
                    running.cancel()
            # A search that ends between two looks is still reported once.
            if (progress := running.progress()) is not None:
                report(progress)
        except KeyboardInterrupt:
            running.cancel()
            while not running.wait():
                pass
            if running.error is not None:
                raise
            return Reply(running.message, interrupted=True)
    finally:
        running.cancel()
    if running.error is not None:
        raise running.error
    return Reply(running.message, interrupted=False)


def texts_of(buffer: NDArray[np.uint8]) -> list[str]:
    return buffer.tobytes().decode().split("\0")[:-1]


class _Call:
    def __init__(self, request: Mapping[str, object], label_of: Callable[[str], object]) -> None:
        self.message: Message = {}
        self.error: BaseException | None = None
        self._arrays: list[NDArray[Any]] = []
        self._handles: list[Handle] = []
        self._request = json.dumps(request, default=self._attach).encode()
        self._label_of = label_of
        self._control = _Control()
        self._seen = 0
        self._process = os.getpid()
        # Unlike Thread.join and Event.wait, a bare lock cannot be left in a wrong state by Ctrl-C.
        self._running = threading.Lock()
        self._finished = False

    def start(self) -> None:
        self._running.acquire()
        threading.Thread(target=self._run, name="modcsa", daemon=True).start()

    def wait(self) -> bool:
        if os.getpid() != self._process:
            raise RuntimeError("The process forked during a search, which continues only in the parent.")
        return self._finished or self._running.acquire(timeout=_POLL_SECONDS)

    def cancel(self) -> None:
        self._control.cancel = 1

    def progress(self) -> Message | None:
        """The newest report, if there is one. The version is odd while the text is being written."""
        version = self._control.version
        text = self._control.progress
        if version == self._seen or version % 2 or version != self._control.version:
            return None
        self._seen = version
        return dict(json.loads(text))

    def _attach(self, value: NDArray[Any] | Handle) -> Message:
        if isinstance(value, Handle):
            self._handles.append(value)
            return {"handle": value.number}
        self._arrays.append(np.ascontiguousarray(value))
        return {"buffer": len(self._arrays) - 1}

    def _run(self) -> None:
        try:
            status, self.message = self._exchange()
            if status:
                self.error = _ERRORS.get(status, RuntimeError)(spelled(self.message["parts"], self._label_of))
        except BaseException as error:
            self.error = error
        finally:
            self._arrays, self._handles = [], []
            self._finished = True
            self._running.release()

    def _exchange(self) -> tuple[int, Message]:
        native = library()
        buffers = (_Buffer * len(self._arrays))(*(_Buffer(array.ctypes.data, array.size, TYPES.index(array.dtype)) for array in self._arrays))
        address = native.modcsa_call(self._request, buffers, len(buffers), ctypes.byref(self._control))
        if address is None:
            raise MemoryError("There is not enough memory for this graph.")
        reply = _Reply.from_address(address)

        def detach(value: Message) -> object:
            if value.keys() == {"handle"}:
                return Handle(native, value["handle"])
            if value.keys() != {"buffer"}:
                return value
            buffer = reply.buffers[value["buffer"]]
            array = np.empty(buffer.length, TYPES[buffer.type])
            ctypes.memmove(array.ctypes.data, buffer.data, array.nbytes)
            return array

        try:
            return reply.status, dict(json.loads(reply.json, object_hook=detach))
        finally:
            native.modcsa_free(address)
