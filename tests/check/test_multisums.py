"""The lemma for nested sums. The judge is the checker without it, which adds up the terms one by one."""

from itertools import product
from random import Random

import pytest
from flint import fmpq

import solver
from solver.check import RejectedError, check
from solver.check.claims import FORMAT, VERSION, prepare, with_room
from solver.check.context import Context, Theory
from solver.check.facts import builtin
from solver.check.multisums import Instance
from solver.check.reader import read, shape
from solver.check.summands import Summand
from solver.definitions.series.coordinates import standard_sum
from solver.evidence.certify import certify
from solver.evidence.multisums import lemmas_for
from solver.evidence.spelling import written
from solver.evidence.twisting import twisted_sequence

MOTZKIN = "Sum(Sum((-1)**j*binomial(2*k, k)*binomial(k + j, j)*binomial(j, n - 2*k - j)/(k + 1), (j, 0, n)), (k, 0, n))"
SUMS = [
    MOTZKIN,
    "Sum(Sum(binomial(k, n - k - j)*binomial(k + j - 1, j)/factorial(k), (j, 0, n)), (k, 0, n))",
    "Sum(Sum(2**k*binomial(2*n, k)*binomial(k, n - k - j - 1)*binomial(3*n + j - 1, j), (j, 0, n - 1)), (k, 0, n - 1))",
    "Sum(Sum(3**j*binomial(n/3, k)*binomial(k, n - k - j)*binomial(n - k - j, j)/(n + 1), (j, 0, n)), (k, 0, n))",
    "Sum(Sum((-1)**(k + j)*binomial(k, j)*binomial(j/3, n)/factorial(k), (j, 0, n)), (k, 0, n))",
    "Sum(2**(n - k)*3**k*binomial(2*k + 2, 2*n - 6*k + 1), (k, 0, floor(n/3)))",
    "Sum(binomial(3*n + 1, 3*k), (k, 0, n))",
    "Sum(binomial(k, 7*(n - k)), (k, 0, n))",
    "Sum(binomial((k + 1)/2, k)*binomial(n - 1, n - k)/(k + 1), (k, 0, n))",
    "Sum(binomial(3*k, k - 1)*binomial(n - 1, n - k)/k, (k, 1, n))",
    "Sum(KroneckerDelta(Mod(n - 3*j, 2), 1)*binomial(-1/2, j + floor((n - 3*j)/2))*binomial(j + floor((n - 3*j)/2), j),"
    " (j, 0, floor(n/3)))",
    "Sum(Sum(1/factorial(j), (j, 0, k))*Sum(binomial(1/2, j), (j, 0, n - k)), (k, 0, n))",
    "Sum(4**j*binomial(1/2, k - 2*j + 1)*binomial(k - 2*j + 1, j), (j, 0, floor((n + 1)/3)))",
    "Sum(5**j*binomial(1/2, floor(k/2) - j)*binomial(floor(k/2) - j, j), (j, 0, floor((n + 1)/4)))",
    "Sum(2**(n - j)*binomial(1/2, n - k - j)*binomial(n - k - j, j), (j, 0, n))",
]


def theory_with(lemmas, empty_sums=False):
    theory = Theory(4, builtin)
    theory.is_draft, theory.empty_sums = True, empty_sums
    prepare(theory, {"valid_from": 0}, {}, lemmas)
    return theory


def compared(source, theory, indices):
    """At how many points the lemma applies. At each it must give the value of the sum."""
    e, count = read(source), 0
    known, plain = Context(theory), Context(theory_with([], theory.empty_sums))
    for point in product(map(fmpq, indices), repeat=len(e.names)):
        names = dict(zip(sorted(e.names), point, strict=True))
        if (lemma := known.theory.lemmas.get(shape(e))) and lemma(known, e, names):
            assert known.value(e, names) == plain.value(e, names), (source, names)
            count += 1
    return count


def certificate(formula, recurrence, values, lemmas):
    statement = {"recurrence": recurrence, "values": values, "formula": formula, "valid_from": 0}
    proof = {"lemmas": lemmas, "formula": {}}
    return {"format": FORMAT, "version": VERSION, "statement": statement, "facts": [], "proof": proof}


@pytest.mark.parametrize("source", SUMS)
def test_a_lemma_gives_the_values_of_its_sum(source):
    assert compared(source, theory_with(lemmas_for(source, every=True)), range(-2, 10)) >= 8


def test_random_sums_are_right_or_declined():
    """Limits that cut the support, ranges that run backwards, negative tops and divisors that vanish all occur."""
    random, taken = Random(0), 0

    def small():
        return random.choice(["", "", "", "", " + 1", " - 1", " - 2"])

    for _ in range(200):
        tops = ["n", "k", "j", "k + j", "2*k", "-k", "1/2", "n - k", "n - j", "2*k - j", "2"]
        bottoms = random.sample(
            ["k", "j", random.choice(["n - k - j", "n - 2*k - j", "2*n - k - 3*j"])], random.choice([2, 3, 3])
        )
        body = "*".join(
            f"binomial({random.choice(tops)}{small()}, {b}{small()})" if random.random() < 0.8 else f"1/factorial({b})"
            for b in bottoms
        )
        divisor = random.choice(["1", "1", "1", "1", "k + 1", "k + j + 1", "2*k - 1", "n - k + 1"])
        high = random.choice(["n", "n", "n - k", "k", "ceiling((n - k)/2)"])
        source = f"Sum(Sum(2**j*{body}/({divisor}), (j, 0{small()}, {high}{small()})), (k, 0{small()}, n{small()}))"
        if found := standard_sum(source):
            taken += bool(points_of(found.instance))
    assert taken >= 20


def test_shifts_of_a_sum_are_one_sequence():
    """The central trinomial coefficients T have the sum 3 T(n) - T(n + 1) = 2 R(n), for Riordan's numbers."""
    t = "Sum(Sum(binomial({n}, k)*binomial(k, j)*binomial(0, {n} - k - j), (j, 0, {n})), (k, 0, {n}))"
    formula = f"(3*{t.format(n='n')} - {t.format(n='n + 1')})/2"
    (lemma,) = lemmas_for(formula)
    assert len(lemma["sums"]) == 2
    recurrence = "(n + 3)*a(n + 2) - 2*(n + 1)*a(n + 1) - 3*(n + 1)*a(n) = 0 for n >= 0"
    check(proved := certificate(formula, recurrence, {"0": "1", "1": "0"}, [lemma]), draft=True)
    check(proved)
    assert "Lagrange inversion" in proved["facts"]
    with pytest.raises(RejectedError):
        check(certificate(formula, recurrence, {"0": "1", "1": "1"}, [lemma]), draft=True)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(j, 0, n)", "(j, 0, floor(n/2))"),
        ("(j, 0, n)", "(j, 1, n)"),
        ("(k, 0, n)", "(k, -1, n)"),
        ("(-1)**j", "(-1)**k"),
        ("(k + 1)", "(k + 2)"),
        ("binomial(j,", "binomial(j + 1,"),
        ("binomial(k + j, j)", "binomial(k + j, 2*j)"),
        ("binomial(j,", "binomial(j + m,"),
    ],
)
def test_a_lemma_does_not_hold_for_another_sum(old, new):
    (lemma,) = lemmas_for(MOTZKIN)
    lemma["sums"][0]["sum"] = MOTZKIN.replace(old, new)
    with pytest.raises(RejectedError):
        theory_with([lemma])


def changes(data):
    """The data with one part changed or left out."""
    if type(data) is dict:
        for key, value in data.items():
            yield {k: v for k, v in data.items() if k != key}
            yield from (data | {key: other} for other in changes(value) if key != "sum")
    elif type(data) is list:
        for i, value in enumerate(data):
            yield from ([*data[:i], *other, *data[i + 1 :]] for other in ([], *zip(changes(value))))
    elif type(data) is int:
        yield from {data - 1, data + 1, -data, 2 * data, 10**8} - {data}
    else:
        yield from {"0", "1", "-1", "1/2", "n + 5", "-n", "symmetry", "absorption", "limit"} - {data}


def points_of(instance):
    """The lemma is entered with the coefficients of its own series, so only the rule for the sum is on trial."""
    theory = theory_with([], empty_sums=not instance.summand.is_forward())
    u = instance.total.generating_function().coefficients(theory, 1).u
    theory.functions["S1"] = lambda context, e, names: u[int(context.value(e.args[0], names))]
    instance.enter(theory, "S1", -10)
    return compared(written(instance.sum), theory, range(-1, 7))


@pytest.mark.parametrize("source", [MOTZKIN, SUMS[3], SUMS[4], SUMS[7], SUMS[10]])
def test_changed_evidence_is_rejected_or_still_right(source):
    changed, accepted = list(changes(standard_sum(source).evidence)), 0
    for evidence in changed:
        try:
            instance = with_room(lambda theory, evidence=evidence: Instance(evidence, theory.ring.field.spend))
        except RejectedError:
            continue
        accepted += bool(points_of(instance))
    assert accepted < len(changed) // 4


def test_the_bottoms_reach_every_point():
    """With 2 k and 2 n - 2 k for the bottoms, the odd ones would be missing."""
    evidence = standard_sum("Sum(binomial(1/2, k)*binomial(1/3, n - k), (k, 0, n))").evidence
    with pytest.raises(RejectedError, match="gaps"):
        Instance(evidence | {"sum": "Sum(binomial(1/2, 2*k)*binomial(1/3, 2*n - 2*k), (k, 0, n))"}, int)


def test_a_range_that_runs_backwards_is_empty_only_in_a_definition():
    source = "Sum(Sum(binomial(1/2, k)*binomial(1/3, j)*binomial(-1, n - 2*k - j), (j, 0, n - 2*k)), (k, 0, n))"
    lemmas = lemmas_for(source)
    assert compared(source, theory_with(lemmas, empty_sums=True), range(6)) == 6
    assert compared(source, theory_with(lemmas), range(6)) == 0


def test_an_empty_sum_needs_no_value_of_its_factors():
    source = "Sum(binomial(n, k)*binomial(2*n, n - k - 1)/n, (k, 0, n - 1))"
    theory = theory_with(lemmas_for(source, every=True))
    assert compared(source, theory, range(4)) == 3
    assert Context(theory).value(read(source), {"n": fmpq(0)}) == 0


def test_a_condition_holds_no_index():
    """Here floor(n/2) is also the rounding in the summand, less k."""
    s = Summand(read("Sum(binomial(floor((n + 2*k)/2), k), (k, 0, n))"), int)
    form = s.form(read("floor(n/2)"), {})
    assert {i for i, slope in enumerate(form.entries()) if slope} <= s.outer.keys()


def test_plain_sums_get_no_lemma():
    assert not lemmas_for("Sum(binomial(n, k)*binomial(2*k, k), (k, 0, n)) + Sum(1/factorial(k), (k, 0, n))")


def test_the_search_proves_a_sum_of_sums_with_a_loose_limit():
    """The inner sum is Fibonacci's number F(k + 1), for every n >= k."""
    inner = "Sum(binomial(-1, k - j)*binomial(k - j, j)*(-1)**(k - j), (j, 0, floor(n/2)))"
    statement = {"first": f"a(n) = Sum({inner}, (k, 1, n)) for n >= 0", "valid_from": 0}
    proved = certify(statement | {"second": "a(n) = fibonacci(n + 3) - 2 for n >= 0"})
    assert [own["sum"] for lemma in proved["proof"]["lemmas"] for own in lemma["sums"]] == [inner]
    check(proved)
    with pytest.raises(RejectedError):
        certify(statement | {"second": "a(n) = fibonacci(n + 3) - 1 for n >= 0"})


def test_a_rounding_that_a_limit_has_twice_is_not_taken_once():
    source = "Sum(binomial(n - 2*k, k), (k, floor(n/2) - n, floor(n/2) + floor(n/2)))"
    assert Summand(read(source), int).limits != Summand(read(source.replace(" + floor(n/2)", "")), int).limits


@pytest.mark.parametrize(
    ("factor", "recurrence", "values"),
    [
        ("", "a(n + 3) - a(n + 2) - a(n)", (1, 1, 1)),
        ("(-2)**n*", "a(n + 3) + 2*a(n + 2) + 8*a(n)", (1, -2, 4)),
        ("factorial(n)*", "a(n + 3) - (n + 3)*a(n + 2) - (n + 1)*(n + 2)*(n + 3)*a(n)", (1, 1, 2)),
        ("n*", "n*(n + 2)*a(n + 3) - n*(n + 3)*a(n + 2) - (n + 2)*(n + 3)*a(n)", (0, 1, 2, 6)),
    ],
)
def test_a_sum_times_a_term_takes_its_recurrence_from_the_statement(factor, recurrence, values):
    total = "Sum(binomial(n - 2*k, k), (k, 0, floor(n/3)))"
    statement = {"recurrence": f"{recurrence} = 0 for n >= 0", "formula": factor + total, "valid_from": 0}
    statement["values"] = {str(n): str(value) for n, value in enumerate(values)}
    sequence = twisted_sequence(statement, standard_sum(total))
    assert sequence.startswith("(1)*a(n + 3) + (-1)*a(n + 2) + (-1)*a(n) = 0")
    assert certify(statement)["proof"]["lemmas"][0]["sequence"] == sequence
    with pytest.raises(RejectedError):
        certify(statement | {"values": statement["values"] | {"2": "7"}})


@pytest.mark.parametrize("start", [60, 200, 2020])
def test_a_sum_that_begins_late_has_its_lemma(start):
    result = solver.identify("a(n) = a(n-1) + a(n-5)", [1] * 5, start)
    assert str(result) == f"Sum(binomial(n - 4*k - {start}, k), (k, 0, floor((n - {start})/5)))"
    assert result.evidence == "proved"
