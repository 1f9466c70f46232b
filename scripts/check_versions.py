"""Run the tests on the lowest versions of the dependencies that pyproject.toml admits, and on the newest Python.

    python scripts/check_versions.py [--oldest PYTHON] [--newest PYTHON] [-- ARGUMENTS OF PYTEST]

There are three runs, each in a new environment: the lowest versions on the oldest and on the newest Python, and the
latest versions on the newest. Unless they are named, the two Pythons are looked for on PATH and among pyenv's.
"""

from __future__ import annotations

import argparse
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def lowest() -> list[str]:
    """Each dependency, pinned to its lower bound."""
    required = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["dask"]]
    return [requirement.split(",")[0].replace(">=", "==") for requirement in required]


def version(python: Path) -> tuple[int, ...]:
    """Empty if it does not run, like a shim of a version that is not selected."""
    done = subprocess.run([python, "-V"], capture_output=True, text=True)
    return tuple(map(int, re.findall("[0-9]+", done.stdout)[:3]))


def pythons() -> list[Path]:
    """The supported interpreters of this machine, from the oldest up."""
    pyenv = Path(os.environ.get("PYENV_ROOT", "~/.pyenv")).expanduser()
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
    named = [path for folder in folders for path in folder.glob("python3.*") if path.suffix[1:].isdigit()]
    found = {version(path): path for path in [*named, Path(sys.executable)]}
    least = tuple(map(int, re.findall("[0-9]+", PROJECT["requires-python"])))
    return [found[key] for key in sorted(found) if key >= least]


def passes(python: Path, pins: list[str], arguments: list[str]) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        own = Path(scratch, "Scripts" if os.name == "nt" else "bin", "python")
        steps = [
            [python, "-m", "venv", "--without-pip", scratch],
            [sys.executable, "-m", "pip", "--python", own, "install", "--quiet", f"{ROOT}[test]", *pins],
            [own, "-m", "pytest", "-q", *arguments],
        ]
        return all(subprocess.run(step, cwd=ROOT).returncode == 0 for step in steps)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--oldest", type=Path, metavar="PYTHON")
    parser.add_argument("--newest", type=Path, metavar="PYTHON")
    parser.add_argument("arguments", nargs="*", help="for pytest")
    options, known = parser.parse_args(), pythons()
    oldest, newest = options.oldest or known[0], options.newest or known[-1]
    verdicts = {}
    for python, pins in ((oldest, lowest()), (newest, lowest()), (newest, [])):
        name = f"Python {'.'.join(map(str, version(python)))}, {' '.join(pins) or 'latest versions'}"
        print(name, flush=True)
        verdicts[name] = passes(python, pins, options.arguments)
    print(*(f"{'passed' if passed else 'FAILED'}: {name}" for name, passed in verdicts.items()), sep="\n")
    return int(not all(verdicts.values()))


if __name__ == "__main__":
    sys.exit(main())
