"""The inside of a worker process.

While FLINT computes, no Python handler or thread runs. So the kernel enforces everything here: a timer whose signal
ends the process, a limit on its address space, and a signal that ends it when its parent is gone. On a system without
these, a watchdog outside the interpreter keeps the time, and the other two are done without.
"""

from __future__ import annotations

import faulthandler
import gc
import os
import pickle
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import IO, Any, Protocol

from solver.workers.collector import YOUNG
from solver.workers.stages import Stage, watching

GREETING = b"solver worker\n"  # sets the messages off from whatever the interpreter printed as it started
_LONGEST_TIMER = 4e6  # seconds; some systems refuse more
_TURN = 0.1  # seconds after which no further item of a batch is begun


class Task(Protocol):
    """What a worker does. It is pickled, so its class must be importable."""

    def prepare(self) -> None:
        """Runs once, before the limits apply."""

    def __call__(self, item: Any, /) -> Any: ...


def send(pipe: IO[bytes], message: Any) -> None:
    """Write to a pipe that has no buffer."""
    data = pickle.dumps(message)
    rest = memoryview(len(data).to_bytes(8) + data)
    while rest:
        rest = rest[pipe.write(rest) :]


def receive(pipe: IO[bytes]) -> Any:
    """The next message. Raises EOFError if the other side has hung up."""
    return pickle.loads(_read(pipe, int.from_bytes(_read(pipe, 8))))


def _read(pipe: IO[bytes], size: int) -> bytearray:
    data = bytearray()
    while len(data) < size:
        if not (chunk := pipe.read(min(size - len(data), 2**20))):
            raise EOFError
        data += chunk
    return data


def serve(lifeline: int) -> None:
    """Receive a task on standard input, say when it is prepared, and answer items until the parent hangs up."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _end_with_parent(lifeline)
    with open(0, "rb", buffering=0) as requests, open(os.dup(1), "wb", buffering=0) as answers:
        os.dup2(2, 1)
        try:
            answers.write(GREETING)
            task, megabytes = receive(requests)
            task.prepare()
            if megabytes is not None:
                _limit_memory(megabytes)
            gc.freeze()  # what was loaded stays, so the collector need not walk it
            gc.set_threshold(YOUNG)
            send(answers, None)
            while True:
                _answer(task, answers, *receive(requests))
        except MemoryError:
            os.write(2, b"out of memory")
            os._exit(1)
        except (EOFError, BrokenPipeError):
            return


def _answer(task: Task, answers: IO[bytes], items: Sequence[bytes], seconds: float, is_watched: bool) -> None:
    """Each item has the seconds to itself. After a slow one, the rest are left for any worker that is free."""
    if hasattr(signal, "setitimer"):
        _make_fatal(signal.SIGALRM)
    begun = time.perf_counter()
    for count, item in enumerate(map(pickle.loads, items), 1):
        started = time.perf_counter()
        _end_after(min(seconds, _LONGEST_TIMER))
        with watching(lambda stage: send(answers, Stage(stage))) if is_watched else nullcontext():
            answer = task(item)
        _end_after(0)
        ended = time.perf_counter()
        is_last = count == len(items) or ended - begun > _TURN
        send(answers, (answer, ended - started, is_last))
        if is_last:
            return


def _make_fatal(number: int) -> None:
    """Undo what the process may have inherited."""
    signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {number})


def _end_after(seconds: float) -> None:
    """Set the timer, or with 0 cancel it."""
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_REAL, seconds)
    elif seconds:
        faulthandler.dump_traceback_later(seconds, file=sys.stderr, exit=True)
    else:
        faulthandler.cancel_dump_traceback_later()


def _end_with_parent(lifeline: int) -> None:
    """Ask for SIGIO, which is fatal on Linux, when the parent's end of an unused pipe closes.

    Unlike PR_SET_PDEATHSIG, this follows the parent process, not the thread that happened to start the worker.
    """
    with suppress(ImportError):
        import fcntl

        _make_fatal(signal.SIGIO)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _limit_memory(megabytes: int) -> None:
    """Allow so much beyond what the idle process has. FLINT aborts at the limit, which must not dump core."""
    with suppress(ImportError, FileNotFoundError):  # only Linux has the file below, and honours the limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        idle = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        ceiling = 2**62 if soft == resource.RLIM_INFINITY else soft
        resource.setrlimit(resource.RLIMIT_AS, (min(idle + megabytes * 2**20, ceiling), hard))
