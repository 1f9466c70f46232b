import sys

import psutil
import pytest
from bulk.support import STUCK, Evaluate, assert_all_end, children, start, wait_for

from solver.workers.pool import run
from solver.workers.worker import Limits, Worker


def test_a_late_worker_costs_one_item_and_starting_up_is_free():
    outcomes = dict(run(Evaluate("time.sleep(1.1)"), [STUCK, "1"], 1, Limits(1, 1000)))
    assert (outcomes[STUCK].end, outcomes["1"].answer) == ("timeout", 1)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits memory")
def test_a_greedy_or_dead_worker_costs_one_item():
    expected = {
        "len(bytes(2**28))": "memory",
        "flint.fmpz_mat(8000, 8000).nrows()": "memory",
        "(flint.fmpz(3) ** 2**31).bit_length()": "memory",
        "os.kill(os.getpid(), 9)": "died",
        "len(bytes(2**24))": "answered",
        "print('noise' * 10**3, flush=True)": "answered",
    }
    outcomes = dict(run(Evaluate(), expected, 2, Limits(100, 64)))
    assert {item: outcome.end for item, outcome in outcomes.items()} == expected
    assert "signal 9" in outcomes["os.kill(os.getpid(), 9)"].answer


def test_input_is_read_only_as_workers_come_free():
    items = iter(map(str, range(1000)))
    before = set(psutil.Process().children())
    outcomes = run(Evaluate(), items, 2, Limits(100, 1000))
    next(outcomes)
    outcomes.close()
    assert next(items) == "2"
    assert set(psutil.Process().children()) <= before


def test_a_bad_item_in_a_batch_costs_that_item_alone():
    items = [str(k) for k in range(200)]
    items[70], items[71], items[150] = STUCK, "os.kill(os.getpid(), 9)", "time.sleep(0.15) or 150"
    outcomes = list(run(Evaluate(), items, 2, Limits(1, 1000), batch=16))
    assert sorted(item for item, _ in outcomes) == sorted(items)
    found = [dict(outcomes)[item] for item in items]
    assert [outcome.end for outcome in found[70:72]] == ["timeout", "died"]
    assert [outcome.answer for outcome in found[:70] + found[72:]] == [*range(70), *range(72, 200)]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits memory")
def test_an_item_is_not_charged_the_memory_of_its_batch():
    items = [str(k) for k in range(20)] + [f"{k}  # {'.' * 2**21}" for k in range(20, 40)]
    outcomes = run(Evaluate(), items, 1, Limits(100, 32), batch=16)
    assert [outcome.answer for _, outcome in outcomes] == list(range(40))


def test_an_outcome_does_not_wait_for_the_rest_of_its_batch():
    outcomes = run(Evaluate(), ["0", "1", "2", "3", "4", STUCK, "6"], 1, Limits(600, 1000), batch=16)
    assert [next(outcomes)[1].answer for _ in range(5)] == [0, 1, 2, 3, 4]
    outcomes.close()


def test_a_worker_that_died_while_idle_costs_nothing():
    worker = Worker(Evaluate(), Limits(100, 1000))
    try:
        process = psutil.Process(worker.ask("os.getpid()").answer)
        process.kill()
        assert_all_end([process])
        assert worker.ask("2").answer == 2
    finally:
        worker.stop()


def test_workers_that_cannot_start_end_the_run():
    with pytest.raises(ChildProcessError, match="ZeroDivisionError"):
        list(run(Evaluate("1 / 0"), ["1"], 1, Limits(100, 1000)))


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the worker lasts until its time limit")
def test_a_worker_stuck_in_flint_dies_with_its_parent(tmp_path):
    item = f"os.mkdir({str(tmp_path / 'begun')!r}) or {STUCK}"
    program = "from bulk.support import Evaluate; from solver.workers.pool import run, Limits\n"
    with start([sys.executable, "-c", f"{program}list(run(Evaluate(), [{item!r}], 1, Limits(600, 1000)))"]) as parent:
        try:
            wait_for((tmp_path / "begun").exists)
            workers = children(parent)
        finally:
            parent.kill()
    assert_all_end(workers)
