"""The Askey scheme: a planted gauge map comes back no longer than it was, and symbolic parameters are proved."""

import json

import pytest

import solver
from solver.check.claims import check
from solver.check.refusal import RejectedError
from tests import plain

POLYNOMIALS = [
    "hyper((-n, n + 334/143, -3/5, 143/105), (15/13, 116/33, -4/7), 1)",
    "hyper((-n, n + 83/21, -25/13), (16/7, -2/3), 1)",  # several sets of shifts have its Val
    "hyper((-n, n + 3, -4/13), (6/5, -4/7), 1)",  # two of its singular points cancel
    "hyper((-n, -1/3, 272/105), (13/7, -5/11), 1)",
    "jacobi(n, 1/5, 1/3, 5/7)",
    "hyper((-n, -1/3), (1/5,), -2/5)",
    "assoc_laguerre(n, 10/7, 3/5)",
    "hyper((-n, n + 5/3), (), -2/5)",
]


def recovered(formula):
    """The answer to the formula's recurrence and first terms."""
    given = solver.identify(f"a(n) = {formula}")
    return solver.identify(given.recurrence, given.terms(4))


@pytest.mark.parametrize("y", POLYNOMIALS)
@pytest.mark.parametrize("gauge", [("1", "0"), ("n + 3", "n + 1")])
def test_the_smallest_gauge_map_is_found(y, gauge):
    following = y.replace("-n", "-1 - n").replace("(n,", "(n + 1,").replace("n + ", "1 + n + ", y.startswith("hyper"))
    planted = y if gauge[1] == "0" else f"({gauge[0]})*{y} + ({gauge[1]})*{following}"
    result = recovered(planted)
    assert result.evidence == "proved"
    assert len(str(result)) <= len(planted) + 4
    assert plain.value(str(result), n=5) == plain.value(planted, n=5)


def test_an_angle_gives_i_and_no_root():
    recurrence = "(n + 1)*P(n + 1) = 2*(sin(1)/3 + (n + 2)*cos(1))*P(n) - (n + 3)*P(n - 1)"
    result = solver.identify(f"{recurrence}, P(0) = 1, P(1) = 2*sin(1)/3 + 4*cos(1)")
    assert result.evidence == "proved"
    assert "sqrt" not in str(result)
    assert result.names[0].startswith("Meixner–Pollaczek")


def test_a_parameter_beside_i_is_read_as_imaginary(tmp_path, monkeypatch):
    monkeypatch.setattr("solver.evidence.certify.trusted_series", lambda _: [])  # so that the series is telescoped,
    monkeypatch.setattr("solver.evidence.drafts.ORDER_AT_ONCE", 0)  # and the weights are sought too
    recurrence = "(n + 2)*(t**2 + 1)*a(n+2) = (4*t*x + 2*(1 - t**2)*(b + n + 1))*a(n+1) - (t**2 + 1)*(2*b + n)*a(n)"
    result = solver.identify(f"{recurrence}, a(0) = 1, a(1) = 2*(b - b*t**2 + 2*t*x)/(t**2 + 1)")
    result.certificate.save(file := tmp_path / "proof.json")
    certificate = json.loads(file.read_text())
    assert result.evidence == "proved"
    assert certificate["proof"]["imaginary"] == ["t", "x"]
    certificate["statement"]["values"]["1"] += " + x*I"
    with pytest.raises(RejectedError):
        check(certificate)
