import os

from solver.bulk.workers import Lost, run


def test_a_late_or_dead_worker_costs_one_item():
    """The items are programs for ``eval``, which a new process can import."""
    items = ["1", "__import__('time').sleep(600)", "2", "__import__('os')._exit(1)", "3"]
    outcomes = dict(run(eval, os.getpid, items, jobs=2, timeout=3))
    assert [outcomes[item] for item in "123"] == [1, 2, 3]
    assert isinstance(outcomes[items[1]], Lost)
    assert outcomes[items[1]].timed_out
    assert not outcomes[items[3]].timed_out
