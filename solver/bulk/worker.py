"""The inside of a worker process.

While FLINT computes, no Python handler or thread runs. So the kernel enforces everything here: a timer whose signal
ends the process, a limit on its address space, and a signal that ends it when its parent is gone.
"""

from __future__ import annotations

import fcntl
import os
import resource
import signal
import time
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, Protocol

OUT_OF_MEMORY = 86  # an exit status
_LONGEST_TIMER = 1e8  # seconds; some systems refuse more


@dataclass(frozen=True)
class Limits:
    """What one item may take."""

    seconds: float
    megabytes: int


class Task(Protocol):
    """What a worker does. It is pickled, so its class must be importable."""

    def prepare(self) -> None:
        """Runs once, before the limits apply."""

    def __call__(self, item: Any, /) -> Any: ...


def serve(channel: int, lifeline: int) -> None:
    """Receive a task, say when it is prepared, and answer items until the parent hangs up."""
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGALRM, signal.SIGIO})
    _end_with_parent(lifeline)
    connection: Connection[Any, Any] = Connection(channel)
    task, limits = connection.recv()
    task.prepare()
    _limit_memory(limits.megabytes)
    try:
        connection.send(None)
        while True:
            item = connection.recv()
            started = time.perf_counter()
            signal.setitimer(signal.ITIMER_REAL, min(limits.seconds, _LONGEST_TIMER))
            answer = task(item)
            signal.setitimer(signal.ITIMER_REAL, 0)
            connection.send((answer, time.perf_counter() - started))
    except MemoryError:
        os._exit(OUT_OF_MEMORY)
    except (EOFError, ConnectionError):
        return


def _end_with_parent(lifeline: int) -> None:
    """Ask for SIGIO, which is fatal on Linux, when the parent's end of an unused pipe closes.

    Unlike PR_SET_PDEATHSIG, this follows the parent process, not the thread that happened to start the worker.
    """
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _limit_memory(megabytes: int) -> None:
    """Allow so much beyond what the idle process has. FLINT aborts at the limit, which must not dump core."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(FileNotFoundError):  # only Linux has this file, and honours the limit
        idle = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        ceiling = 2**62 if soft == resource.RLIM_INFINITY else soft
        resource.setrlimit(resource.RLIMIT_AS, (min(idle + megabytes * 2**20, ceiling), hard))
