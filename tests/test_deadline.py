import os
import time

import pytest

import solver
from solver.deadline import within


def test_work_that_does_not_end_is_stopped():
    with pytest.raises(TimeoutError):
        within(0.2, time.sleep, 600)


def test_a_dead_process_is_no_timeout():
    with pytest.raises(RuntimeError, match="died"):
        within(60, os._exit, 1)


def test_a_result_crosses_back_whole():
    result = solver.identify("(n+1)*a(n+1) = (2*n+1)*x*a(n) - n*a(n-1)", [1, "x"], timeout=600)
    assert (str(result), result.family, result.certificate.check()) == ("legendre(n, x)", "legendre", True)
    with pytest.raises(solver.InputError, match=r"a\(1\)"):
        solver.identify("a(n+2) = a(n)", [1], timeout=600)


def test_a_timeout_is_a_status():
    result = solver.identify([*range(1, 400), 1], list(range(399)), timeout=0.01)
    assert (result.status, result.formula) == ("timeout", None)


@pytest.mark.parametrize("timeout", [0, -1, "1", float("nan")])
def test_bad_timeouts(timeout):
    with pytest.raises(solver.InputError, match="timeout"):
        solver.identify("a(n+1) = a(n)", [1], timeout=timeout)
