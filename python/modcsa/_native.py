"""Calls the compiled engine. src/Native/modcsa.h describes the other side.

Each call runs on another thread, without the GIL, while the caller's thread stays in Python: there it can take
Ctrl-C, show progress and run the user's callback.
"""

from __future__ import annotations

import ctypes
import functools
import json
import os
import struct
import sys
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _threads
from ._errors import InputError, spelled
from ._library import is_current, library

Message = dict[str, Any]

TYPES = [np.dtype(name) for name in ("uint8", "bool", "int32", "int64", "float32", "float64")]
"""In the order of modcsa_type."""

_POLL_SECONDS = 0.05
# By modcsa_status.
_ERRORS: dict[int, type[Exception]] = {1: InputError, 2: MemoryError, 3: OSError}
_TYPE_NUMBERS = {dtype: number for number, dtype in enumerate(TYPES)}

# modcsa_buffer: the data, the length and the type.
_BUFFER = struct.Struct("Pqi0q")
_Memory = ctypes.c_char * (sys.maxsize // 2)


class _Reply(ctypes.Structure):
    _fields_ = (
        ("status", ctypes.c_int32),
        ("count", ctypes.c_int32),
        ("buffers", ctypes.c_void_p),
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

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        # As the interpreter ends, this module's names may be gone already.
        if not is_finalizing() and self.is_alive:
            _threads.run_soon(functools.partial(self._native.modcsa_release, self.number))

    @property
    def is_alive(self) -> bool:
        """A forked child has an engine of its own, which knows nothing of its parent's."""
        return is_current(self._native)


@dataclass
class Reply:
    """What a call returned, and whether Ctrl-C cut it short."""

    message: Message
    interrupted: bool


def call(operation: str, request: Mapping[str, object], label_of: Callable[[str], object] = str) -> Message:
    """Runs an operation that has no use for a partial result. `label_of` spells the columns that an error names."""
    reply = watch(operation, request, None, label_of)
    if reply.interrupted:
        raise KeyboardInterrupt
    return reply.message


def watch(
    operation: str, request: Mapping[str, object], report: Callable[[Message], bool] | None, label_of: Callable[[str], object] = str
) -> Reply:
    """Runs an operation, passing its progress to `report`, which returns True to stop it. A second Ctrl-C does not wait for the reply."""
    running = _Call({"operation": operation, **request}, label_of)
    try:
        running.start()
        try:
            while not running.wait():
                if report and (progress := running.progress()) is not None and report(progress):
                    running.cancel()
            # A search that ends between two looks is still reported once.
            if report and (progress := running.progress()) is not None:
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


def array_at(address: int, length: int, dtype: np.dtype[Any]) -> NDArray[Any]:
    """A view of memory that is not Python's. Copy it before that is freed."""
    return np.frombuffer(memoryview(_Memory.from_address(address)), dtype, length) if length else np.empty(0, dtype)


def error_from(status: int, message: Message, label_of: Callable[[str], object] = str) -> Exception:
    return _ERRORS.get(status, RuntimeError)(spelled(message["parts"], label_of))


class _Call:
    def __init__(self, request: Mapping[str, object], label_of: Callable[[str], object]) -> None:
        self.message: Message = {}
        self.error: BaseException | None = None
        self._arrays: list[NDArray[Any]] = []
        self._handles: list[Handle] = []
        self._request = json.JSONEncoder(check_circular=False, default=self._attach).encode(request).encode()
        self._label_of = label_of
        self._control = _Control()
        self._seen = 0
        self._process = os.getpid()
        # Unlike Thread.join and Event.wait, a bare lock cannot be left in a wrong state by Ctrl-C.
        self._running = threading.Lock()
        self._finished = False

    def start(self) -> None:
        self._running.acquire()
        _threads.run(self._run)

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

    def _run(self) -> Callable[[], None]:
        try:
            status, self.message = self._exchange()
            if status:
                self.error = error_from(status, self.message, self._label_of)
        except BaseException as error:
            self.error = error
        self._arrays, self._handles = [], []
        self._finished = True
        return self._running.release

    def _exchange(self) -> tuple[int, Message]:
        native = library()
        buffers = b"".join([_BUFFER.pack(array.ctypes.data, array.size, _TYPE_NUMBERS[array.dtype]) for array in self._arrays])
        address = native.modcsa_call(self._request, buffers, len(self._arrays), ctypes.byref(self._control))
        if address is None:
            raise MemoryError("There is not enough memory for this graph.")
        reply = _Reply.from_address(address)

        def detach(value: Message) -> object:
            if len(value) != 1:
                return value
            if "handle" in value:
                return Handle(native, value["handle"])
            if "buffer" not in value:
                return value
            data, length, kind = _BUFFER.unpack_from(_Memory.from_address(reply.buffers), _BUFFER.size * value["buffer"])
            return array_at(data, length, TYPES[kind]).copy()

        try:
            return reply.status, json.JSONDecoder(object_hook=detach).raw_decode(reply.json.decode())[0]
        finally:
            native.modcsa_free(address)
