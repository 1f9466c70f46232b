"""Starting worker processes, handing them items, and replacing those that die.

A worker is a new interpreter. It is not started by `multiprocessing`, which would import the caller's main module
again and may not be used inside Dask's workers.
"""

from __future__ import annotations

import os
import re
import selectors
import signal
import subprocess
import sys
import time
from collections.abc import Generator, Iterable
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeVar

from solver.bulk.worker import OUT_OF_MEMORY, Limits, Task

T = TypeVar("T")

_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[3:]; from solver.bulk.worker import serve; serve(*map(int, sys.argv[1:3]))"
)
_STARTS = 3  # attempts to start a process for one item
_NO_MEMORY = re.compile(r"(unable to|cannot) (re)?allocate|MemoryError|out of memory", re.IGNORECASE)


class Outcome(NamedTuple):
    """What came of an item. If the worker died, ``answer`` says how."""

    end: Literal["answered", "timeout", "memory", "died"]
    answer: Any
    seconds: float


class _Process:
    def __init__(self, task: Task, limits: Limits) -> None:
        self.connection, theirs = Pipe()
        lifeline, self._lifeline = os.pipe()
        self._output, output = os.pipe()
        os.set_blocking(self._output, False)
        os.set_blocking(output, False)
        path = [*map(str, sys.path), str(Path(__file__).parents[2])]
        try:
            self._child = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, str(theirs.fileno()), str(lifeline), *path],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                pass_fds=(theirs.fileno(), lifeline),
                start_new_session=True,  # Ctrl-C and Ctrl-Z are for the parent alone
            )
        except BaseException:
            self._close()
            raise
        finally:
            theirs.close()
            os.close(lifeline)
            os.close(output)
        self.ready = False
        self.send((task, limits))

    def send(self, message: Any) -> None:
        with suppress(ConnectionError):  # the next receive reports the death
            self.connection.send(message)

    def alive(self) -> bool:
        return self._child.poll() is None

    def printed(self) -> str:
        """What the process has printed since the last call."""
        try:
            return os.read(self._output, 2**16).decode(errors="replace")
        except BlockingIOError:
            return ""

    def death(self, seconds: float) -> Outcome:
        """Wait for a process that has hung up, and tell why it ended."""
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(5)
        self._child.kill()
        status, printed = self._child.wait(), self.printed().strip()
        if status == -signal.SIGALRM:
            return Outcome("timeout", None, seconds)
        if status == OUT_OF_MEMORY or _NO_MEMORY.search(printed):
            return Outcome("memory", "out of memory", seconds)
        how = f"signal {-status} ({signal.strsignal(-status)})" if status < 0 else f"exit status {status}"
        return Outcome("died", "; ".join([how, *printed.splitlines()[-1:]])[:500], seconds)

    def stop(self) -> None:
        self._child.kill()
        self._child.wait()
        self._close()

    def _close(self) -> None:
        self.connection.close()
        os.close(self._lifeline)
        os.close(self._output)


class Worker:
    """Works on one item at a time, in a process that is started when needed."""

    def __init__(self, task: Task, limits: Limits) -> None:
        self._task, self._limits = task, limits
        self._process: _Process | None = None
        self._started, self._starts = 0.0, 0
        self.item: Any = None

    def begin(self, item: Any) -> None:
        """Hand over an item. Call `advance` until it gives the outcome."""
        self.item, self._starts = item, 0
        if self._process is not None and self._process.alive():
            self._send(self._process)
        else:
            self._start()

    def fileno(self) -> int:
        """A descriptor that is readable when `advance` would not block. It may change with each call of that."""
        assert self._process is not None
        return self._process.connection.fileno()

    def advance(self) -> Outcome | None:
        """Wait for the next event. None means that it was only a step of starting up."""
        process = self._process
        assert process is not None
        try:
            message = process.connection.recv()
        except (EOFError, OSError):
            outcome = process.death(time.perf_counter() - self._started)
            self.stop()
            if process.ready:
                return outcome
            if self._starts == _STARTS:
                raise ChildProcessError(f"a worker process could not start: {outcome.answer}") from None
            self._start()
            return None
        process.printed()  # keeps room in the pipe for its last words
        if process.ready:
            return Outcome("answered", *message)
        process.ready = True
        self._send(process)
        return None

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.stop()

    def _start(self) -> None:
        self.stop()
        self._starts += 1
        self._process = _Process(self._task, self._limits)

    def _send(self, process: _Process) -> None:
        self._started = time.perf_counter()
        process.send(self.item)


def run(task: Task, items: Iterable[T], jobs: int, limits: Limits) -> Generator[tuple[T, Outcome], None, None]:
    """Each item with its outcome, in the order of completion. No item is read before a worker is free for it."""
    workers = [Worker(task, limits) for _ in range(jobs)]
    idle, busy = list(workers), selectors.PollSelector()

    def finished() -> Generator[tuple[T, Outcome], None, None]:
        for key, _ in busy.select():
            worker = busy.unregister(key.fd).data
            if (outcome := worker.advance()) is None:
                busy.register(worker.fileno(), selectors.EVENT_READ, worker)
            else:
                idle.append(worker)
                yield worker.item, outcome

    try:
        for item in items:
            worker = idle.pop()
            worker.begin(item)
            busy.register(worker.fileno(), selectors.EVENT_READ, worker)
            while not idle:
                yield from finished()
        while len(idle) < jobs:
            yield from finished()
    finally:
        for worker in workers:
            worker.stop()


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
