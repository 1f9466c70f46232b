"""Many items over several workers. A thread waits for each, as not every system can poll pipes."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from queue import SimpleQueue
from typing import Any, TypeVar

from solver.workers.serving import Task
from solver.workers.worker import Limits, Outcome, Worker

T = TypeVar("T")


def run(
    task: Task, items: Iterable[T], jobs: int, limits: Limits, kind: Callable[[Any, Limits], Worker] = Worker
) -> Generator[tuple[T, Outcome], None, None]:
    """Each item with its outcome, in the order of completion. No item is read before a worker is free for it."""
    workers = [kind(task, limits) for _ in range(jobs)]
    idle, threads = list(workers), ThreadPoolExecutor(jobs)
    busy: dict[Future[Outcome], tuple[Worker, T]] = {}
    done: SimpleQueue[Future[Outcome]] = SimpleQueue()

    def finished() -> tuple[T, Outcome]:
        worker, item = busy.pop(future := done.get())
        idle.append(worker)
        return item, future.result()

    try:
        for item in items:
            worker = idle.pop()
            busy[future := threads.submit(worker.ask, item)] = worker, item
            future.add_done_callback(done.put)
            while not idle or not done.empty():
                yield finished()
        while busy:
            yield finished()
    finally:
        for worker in workers:
            worker.cancel()
        threads.shutdown()
        for worker in workers:
            worker.stop()
