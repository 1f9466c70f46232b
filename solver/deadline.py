"""A hard limit of time. FLINT cannot be interrupted, so the work is done in a process that can be killed."""

from __future__ import annotations

import os
import pickle
import select
import signal
import time
from collections.abc import Callable
from typing import Any, TypeVar

Answer = TypeVar("Answer")


def within(seconds: float, work: Callable[..., Answer], *args: Any) -> Answer:
    """The answer of ``work(*args)``, which must pickle. Raises TimeoutError if it takes longer."""
    if not hasattr(os, "fork"):
        return _spawned(seconds, work, args)
    deadline = time.monotonic() + seconds
    reader, writer = os.pipe()
    child = os.fork()
    if child == 0:
        _serve(writer, seconds, work, args)
    os.close(writer)
    received = bytearray()
    try:
        while select.select([reader], [], [], min(max(deadline - time.monotonic(), 0), 10**6))[0]:
            if not (chunk := os.read(reader, 1 << 16)):
                break
            received += chunk
            if len(received) >= 8 and len(received) == 8 + int.from_bytes(received[:8]):
                failed, outcome = pickle.loads(received[8:])
                if failed:
                    raise outcome
                return outcome
    finally:
        os.close(reader)
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    if time.monotonic() < deadline:
        raise RuntimeError("the process that was solving the recurrence died")
    raise TimeoutError


def _serve(writer: int, seconds: float, work: Callable[..., Any], args: tuple[Any, ...]) -> None:
    try:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)  # so that it ends even if its parent is killed
        signal.setitimer(signal.ITIMER_REAL, min(seconds + 1, 10**6))
        try:
            payload = pickle.dumps((False, work(*args)))
        except Exception as error:  # noqa: BLE001 - it is raised again in the parent
            payload = pickle.dumps((True, error))
        with os.fdopen(writer, "wb") as pipe:
            pipe.write(len(payload).to_bytes(8) + payload)
    finally:
        os._exit(0)


def _spawned(seconds: float, work: Callable[..., Answer], args: tuple[Any, ...]) -> Answer:
    import multiprocessing

    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(work, args).get(seconds)
        except multiprocessing.TimeoutError:
            raise TimeoutError from None
