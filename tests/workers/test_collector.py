import gc

import pytest

import solver
from solver.workers.collector import YOUNG, rare_collections


@pytest.fixture(params=[(700, 10, 10), (0, 5, 3), (2 * YOUNG, 10, 10)])
def thresholds(request):
    before = gc.get_threshold()
    gc.set_threshold(*request.param)
    yield request.param
    gc.set_threshold(*before)


def test_collections_become_rare_but_never_more_frequent(thresholds):
    with rare_collections(), rare_collections():
        assert gc.get_threshold() == (thresholds[0] and max(thresholds[0], YOUNG), *thresholds[1:])
    assert gc.get_threshold() == thresholds


def test_a_program_keeps_its_setting_even_after_an_error(thresholds):
    with pytest.raises(solver.InputError):
        solver.identify("a(n+1) = 2*a(n)", [1, 3])
    assert gc.get_threshold() == thresholds
