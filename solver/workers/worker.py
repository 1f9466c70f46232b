"""Starting a worker process, handing it items, and replacing it when it dies.

A worker is a new interpreter. A fork could inherit a lock that another thread holds; and `multiprocessing` would
import the caller's main module again, and may not be used inside Dask's workers.
"""

from __future__ import annotations

import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Literal, NamedTuple

from solver.records import record
from solver.workers.serving import GREETING, Task, receive, send
from solver.workers.stages import Stage, Watch

_PROGRAM = "import sys; sys.path[:] = sys.argv[2:]; from solver.workers.serving import serve; serve(int(sys.argv[1]))"
_STARTS = 3  # attempts to start a process for one item
_BATCH_BYTES = 2**18
_NO_MEMORY = re.compile(r"(unable to|cannot) (re)?allocate|MemoryError|out of memory", re.IGNORECASE)


@record(frozen=True)
class Limits:
    """What one item may take."""

    seconds: float
    megabytes: int | None = None


class Outcome(NamedTuple):
    """What came of an item. If the worker died, ``answer`` says how."""

    end: Literal["answered", "timeout", "memory", "died"]
    answer: Any
    seconds: float


class _Process:
    def __init__(self) -> None:
        path = [*map(str, sys.path), str(Path(__file__).parents[2])]
        with ExitStack() as ours, ExitStack() as theirs:
            lifeline, held = _pipe()
            theirs.callback(os.close, lifeline)
            ours.callback(os.close, held)
            self._output, output = _pipe()
            theirs.callback(os.close, output)
            ours.callback(os.close, self._output)
            if os.name == "posix":
                os.set_blocking(self._output, False)
                os.set_blocking(output, False)
            self._child = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, str(lifeline), *path],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=output,
                pass_fds=[lifeline] if os.name == "posix" else [],
                start_new_session=True,  # Ctrl-C and Ctrl-Z are for the parent alone
            )
            assert self._child.stdin is not None and self._child.stdout is not None
            self._requests = ours.enter_context(self._child.stdin)
            self._answers = ours.enter_context(self._child.stdout)
            self.close = ours.pop_all().close

    def greet(self) -> None:
        while (line := self._answers.readline()) and not line.endswith(GREETING):
            pass

    def tell(self, message: Any) -> None:
        with suppress(OSError):  # receiving reports the death
            send(self._requests, message)

    def reply(self) -> Any:
        """Raises EOFError if the process dies first."""
        try:
            while isinstance(message := receive(self._answers), Stage):
                Watch.remote = message
        finally:
            Watch.remote = None
        return message

    def drain(self) -> None:
        """Keep room in the pipe for its last words."""
        if os.name == "posix":
            self._printed()

    def alive(self) -> bool:
        return self._child.poll() is None

    def _printed(self) -> str:
        try:
            return os.read(self._output, 2**16).decode(errors="replace")
        except BlockingIOError:
            return ""

    def death(self, seconds: float, late: bool) -> Outcome:
        """Wait for a process that has hung up, and tell why it ended. Its status is lost where SIGCHLD is ignored."""
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(5)
        self.kill()
        status, printed = self._child.wait(), self._printed().strip()
        if _NO_MEMORY.search(printed):
            return Outcome("memory", "out of memory", seconds)
        if late:
            return Outcome("timeout", None, seconds)
        how = f"signal {-status} ({signal.strsignal(-status)})" if status < 0 else f"exit status {status or 'unknown'}"
        return Outcome("died", "; ".join([how, *printed.splitlines()[-1:]])[:500], seconds)

    def kill(self) -> None:
        self._child.kill()

    def stop(self) -> None:
        self.kill()
        self._child.wait()
        self.close()


def _packed(items: Sequence[Any]) -> list[bytes]:
    """The first item, and the next ones while they take too little of its memory to matter."""
    packed, size = [pickle.dumps(items[0])], 0
    for data in map(pickle.dumps, items[1:]):
        if (size := size + len(data)) > _BATCH_BYTES:
            break
        packed.append(data)
    return packed


def _pipe() -> tuple[int, int]:
    """A pipe that does not take the place of a closed standard stream."""
    with ExitStack() as spare:
        while min(ends := os.pipe()) <= 2:
            for end in ends:
                spare.callback(os.close, end)
        return ends


class Worker:
    """Works on one item at a time, in a process that is started when needed. Only `cancel` is for other threads."""

    def __init__(self, task: Task, limits: Limits) -> None:
        self._task, self._limits = task, limits
        self._process: _Process | None = None
        self._cancelled = False

    def ask(self, item: Any, seconds: float | None = None) -> Outcome:
        """Work on an item, for so many seconds if not for those of the limits. Starting the process takes none."""
        outcomes: list[Outcome] = []
        self._work([item], self._limits.seconds if seconds is None else seconds, outcomes.append)
        return outcomes[0]

    def ask_some(self, items: Sequence[Any], report: Callable[[Outcome], None]) -> None:
        """Work on the first item, and on the next ones for as long as all goes quickly."""
        self._work(items, self._limits.seconds, report)

    def _work(self, items: Sequence[Any], seconds: float, report: Callable[[Outcome], None]) -> None:
        try:
            process = self._process if self._process is not None and self._process.alive() else self._start()
            started, is_last = time.monotonic(), False
            is_alone = threading.current_thread() is threading.main_thread() and self._limits.megabytes is None
            process.tell((_packed(items), seconds, Watch.is_on and is_alone))
            with suppress(EOFError):
                while not is_last:
                    answer, spent, is_last = process.reply()
                    started += spent
                    report(Outcome("answered", answer, spent))
                return process.drain()
            spent = time.monotonic() - started
            outcome = process.death(spent, late=spent >= 0.99 * seconds)  # the two clocks may differ a little
        except BaseException:
            self.stop()  # or its answer would be taken for that of the next item
            raise
        self.stop()
        return report(outcome)

    def _start(self) -> _Process:
        for _ in range(_STARTS):
            self.stop()
            process = self._process = _Process()
            if self._cancelled:
                process.kill()
            with suppress(EOFError):
                process.greet()
                process.tell((self._task, self._limits.megabytes))
                process.reply()
                process.drain()
                return process
            cause = process.death(0, late=False).answer
            if self._cancelled:
                break
        raise ChildProcessError(f"a worker process could not start: {cause}")

    def cancel(self) -> None:
        """Make `ask` end at once, now and from now on."""
        self._cancelled = True
        if (process := self._process) is not None:
            process.kill()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.stop()

    def disown(self) -> None:
        """In a fork, let go of the process, which is the parent's."""
        process, self._process = self._process, None
        if process is not None:
            process.alive()  # finds that it is no child of ours, so that nothing waits for it
            process.close()


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
