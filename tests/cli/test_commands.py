import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from solver.cli import main

DATA = Path(__file__).parents[2] / "data"
WALKS = "(n+4)*a(n+2) - (8*n+20)*a(n+1) + 12*(n+1)*a(n) = 0"


def run(*args):
    return CliRunner().invoke(main, [str(arg) for arg in args], catch_exceptions=False)


def test_identify():
    result = run("identify", "-a(n+1) + 2*a(n) = 0", "--terms", "-8,-16", "--offset", 3)
    assert (result.exit_code, result.output) == (0, "a(n) = -2**n  for n >= 3\n")


def test_identify_as_json():
    record = json.loads(run("identify", WALKS, "--terms", "1,4", "--json").output)
    assert (record["status"], record["formula"], record["valid_from"]) == (
        "solved",
        "2**n*hyper((-n, 3/2), (3,), -2)",
        0,
    )


def test_explain():
    output = run("identify", WALKS, "--terms", "1,4", "--explain").output
    assert all(part in output for part in ("Val = {[0, 2]}", "Gquo = ", "match: gauss", "term ratio: ", "gauge map: 1"))


@pytest.mark.parametrize(
    ("args", "status", "message"),
    [
        (["a(n+2) = (n^3 + 2)*a(n+1) + a(n)", "--terms", "1,1"], 1, "unsolved: "),
        ([WALKS, "--terms", "1"], 2, "Error: too few initial values: a(1)"),
        (["a(n+1) = a(n)^2", "--terms", "1"], 2, "nonlinear"),
    ],
)
def test_exit_status(args, status, message):
    result = run("identify", *args)
    assert result.exit_code == status
    assert message in result.output


def test_solve():
    assert run("solve", "a(n+1) = 2*a(n) + 1").output == "a(n) = C0*2**n - 1  for n >= 0\ncomplete\n"
    result = run("solve", "a(n+2) = n^3*a(n+1) + a(n)", "--json")
    assert (result.exit_code, json.loads(result.output)["remaining"]) == (1, "tau**2 - n**3*tau - 1")


def test_classify(tmp_path):
    source, out = tmp_path / "in.jsonl", tmp_path / "out.jsonl"
    source.write_text(
        (DATA / "examples.jsonl").read_text()
        + '\nnot json\n{"id": "short", "recurrence": "a(n+1) = a(n)", "terms": []}\n'
    )
    assert run("classify", source, "--out", out, "--jobs", 2).exit_code == 0
    records = {record["id"]: record for record in map(json.loads, out.read_text().splitlines())}
    assert sorted(record["status"] for record in records.values()) == ["invalid"] * 2 + ["solved"] * 6 + ["unsolved"]
    assert records["delannoy"]["formula"] == "legendre(n, 3)"
    assert {"id", "status", "family", "formula", "valid_from", "reason", "seconds"} <= set(records["short"])


def test_table(tmp_path):
    assert "delannoy" in run("table", "list", "--families", DATA / "families").output
    assert "operator: [x+1, -(2*x+3)*z, x+2]" in run("table", "show", "legendre").output
    assert run("table", "show", "nothing").exit_code == 2
    assert run("table", "check", DATA / "families" / "delannoy.yaml").exit_code == 0
    (tmp_path / "bad.yaml").write_text("format: 1\nname: bad\n")
    result = run("table", "check", tmp_path / "bad.yaml")
    assert result.exit_code == 1
    assert "bad.yaml: operator: missing" in result.output
