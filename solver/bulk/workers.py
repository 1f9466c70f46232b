"""Worker processes with a hard limit of time for each item. FLINT cannot be interrupted, so a late worker is killed."""

from __future__ import annotations

import multiprocessing
import signal
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any


@dataclass(frozen=True)
class Lost:
    """An item whose worker did not answer."""

    timed_out: bool
    seconds: float


def _serve(connection: Connection, work: Callable[[Any], Any], prepare: Callable[[], None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    prepare()
    connection.send(None)
    try:
        while True:
            connection.send(work(connection.recv()))
    except (EOFError, OSError):
        return


class _Worker:
    def __init__(self, work: Callable[[Any], Any], prepare: Callable[[], None]) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, work, prepare), daemon=True)
        self.process.start()
        theirs.close()
        self.item: Any = None
        self.started: float | None = None  # None until it is given an item

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def run(
    work: Callable[[Any], Any], prepare: Callable[[], None], items: Iterable[Any], jobs: int, timeout: float
) -> Iterator[tuple[Any, Any]]:
    """Each item with its answer or a `Lost`, in the order of completion."""
    pending = iter(items)
    workers = [_Worker(work, prepare) for _ in range(jobs)]
    try:
        while workers:
            deadlines = [w.started + timeout - time.monotonic() for w in workers if w.started is not None]
            ready = wait([w.connection for w in workers], max(0, min([3600, *deadlines])))
            for worker in list(workers):
                spent = 0 if worker.started is None else time.monotonic() - worker.started
                if worker.connection not in ready and spent < timeout:
                    continue
                try:
                    outcome = worker.connection.recv() if worker.connection in ready else Lost(True, spent)
                except (EOFError, OSError):
                    if worker.started is None:
                        raise RuntimeError("a worker process could not start") from None
                    outcome = Lost(False, spent)
                if worker.started is not None:
                    yield worker.item, outcome
                if not isinstance(outcome, Lost) and (item := next(pending, None)) is not None:
                    worker.item, worker.started = item, time.monotonic()
                    worker.connection.send(item)
                    continue
                worker.stop()
                workers.remove(worker)
                workers += [_Worker(work, prepare)] if isinstance(outcome, Lost) else []
    finally:
        for worker in workers:
            worker.stop()
