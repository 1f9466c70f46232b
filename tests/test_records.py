from dataclasses import dataclass, field, replace

import pytest

from solver.records import record


def pair_of(decorator, **options):
    @decorator(**options)
    class Pair:
        first: int
        second: str = "x"
        note: str = field(default="", compare=False, repr=False)

    return Pair


@pytest.mark.parametrize("options", [{}, {"frozen": True}, {"frozen": True, "eq": False}, {"slots": True}])
def test_a_record_behaves_as_a_dataclass(options):
    def behaviour(kind):
        one, same, other = kind(1, note="a"), kind(1), replace(kind(1), second="y")
        is_hashed_alike = kind.__hash__ and hash(one) == hash(same) == hash((1, "x"))
        return one == same, one == other, one == (1, "x"), is_hashed_alike, repr(other)

    assert behaviour(pair_of(record, **options)) == behaviour(pair_of(dataclass, **options))


def test_its_own_methods_stay():
    @record(frozen=True)
    class Residue:
        value: int

        def __eq__(self, other):
            return (self.value - other.value) % 2 == 0

        def __repr__(self):
            return "odd"

    assert (Residue(1) == Residue(3), repr(Residue(1)), hash(Residue(1))) == (True, "odd", hash((1,)))
