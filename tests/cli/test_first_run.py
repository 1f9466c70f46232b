"""A first run is mostly imports, so what the README's command loads is bounded."""

import json
import runpy
import subprocess
import sys
from pathlib import Path

import yaml

from solver.check import facts

ROOT = Path(__file__).parents[2]
PROGRAM = """
import json, sys
from solver.cli import main
main(["identify", "n*a(n) = 3*(2*n-1)*a(n-1) - (n-1)*a(n-2)", "--terms", "1,3"], standalone_mode=False)
print(json.dumps([*sys.modules]))
"""
LIBRARIES = ["sympy", "sqlalchemy", "rich", "yaml", "html", "tempfile", "subprocess"]
OWN = "analysis bulk certificates definitions.holonomic definitions.series entries guessing read.files.readers "
OWN += "read.text.spellings.parser series solutions.symmetric steps sums.table table.q towers web workers.worker"


def test_the_first_command_loads_only_what_it_needs():
    printed = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=True, cwd=ROOT)
    assert printed.stdout.startswith("a(n) = legendre(n, 3)")
    loaded = json.loads(printed.stdout.splitlines()[-1])
    assert not {*loaded} & {*LIBRARIES, *(f"solver.{name}" for name in OWN.split())}
    assert sum(name.startswith("solver") for name in loaded) <= 325


def test_the_copy_of_the_facts_is_up_to_date():
    """If not, run scripts/function_tables.py."""
    path = Path(facts.__file__).with_suffix(".yaml")
    script = runpy.run_path(str(ROOT / "scripts" / "function_tables.py"))
    assert path.with_suffix(".json").read_text(encoding="utf-8") == script["facts_copy"]()
    assert facts.entries() == yaml.safe_load(path.read_text(encoding="utf-8"))


def test_a_copy_that_is_out_of_date_is_not_used(tmp_path, monkeypatch):
    monkeypatch.setattr(facts, "__file__", str(tmp_path / "facts.py"))
    (tmp_path / "own.yaml").write_text("f: {arguments: x}")
    (tmp_path / "own.json").write_text('[1, {"g": {}}]')
    assert facts.entries("own.yaml") == {"f": {"arguments": "x"}}
