"""Many items over several workers. A thread waits for each, as not every system can poll pipes."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import chain, islice
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from solver.workers.serving import Task
from solver.workers.worker import Limits, Outcome, Worker

T = TypeVar("T")
_PATIENCE = 0.1  # seconds for which an outcome may wait for the rest of its batch


def run(
    task: Task,
    items: Iterable[T],
    jobs: int,
    limits: Limits,
    kind: Callable[[Any, Limits], Worker] = Worker,
    batch: int = 1,
) -> Generator[tuple[T, Outcome], None, None]:
    """Each item with its outcome, in the order of completion.

    A worker whose items are quick gets up to a ``batch`` at once. No more is read than the free workers may take.
    """
    workers = [kind(task, limits) for _ in range(jobs)]
    idle, threads = [(worker, 1) for worker in workers], ThreadPoolExecutor(jobs)
    source, waiting, arrived = iter(items), deque[T](), deque[tuple[T, Outcome]]()
    done: SimpleQueue[Future[tuple[Worker, int, deque[T]]]] = SimpleQueue()

    def work(worker: Worker, share: deque[T]) -> tuple[Worker, int, deque[T]]:
        size = len(share)
        worker.ask_some(list(share), lambda outcome: arrived.append((share.popleft(), outcome)))
        return worker, size - len(share), share

    try:
        while True:
            share = deque(islice(chain(_taken(waiting), source), idle[-1][1] if idle else 0))
            if is_fed := bool(share):
                threads.submit(work, idle.pop()[0], share).add_done_callback(done.put)
            elif len(idle) == jobs:
                return
            with suppress(Empty):
                worker, count, left = done.get(block=not (is_fed and idle), timeout=_PATIENCE).result()
                idle.append((worker, min(count if left else 2 * count, batch)))
                waiting.extendleft(reversed(left))
            yield from _taken(arrived)
    finally:
        for worker in workers:
            worker.cancel()
        threads.shutdown()
        for worker in workers:
            worker.stop()


def _taken(queue: deque[T]) -> Iterator[T]:
    while queue:
        yield queue.popleft()
