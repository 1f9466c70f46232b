"""Identifying each line of a JSON Lines file."""

from __future__ import annotations

import json
import time
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from solver.bulk.workers import Lost, run
from solver.errors import InputError
from solver.identification import identify
from solver.table.index import open_table


def _record(identifier: Any, status: str, reason: str | None, seconds: float) -> dict[str, Any]:
    return {
        "id": identifier,
        "status": status,
        "family": None,
        "formula": None,
        "valid_from": None,
        "reason": reason,
        "seconds": round(seconds, 6),
    }


def _case(number: int, line: bytes) -> dict[str, Any]:
    try:
        case = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None
    if not isinstance(case, dict):
        raise InputError("not a JSON object")
    return {"id": number, **case}


def _solve(families: Sequence[str], item: tuple[int, bytes]) -> dict[str, Any]:
    started, identifier = time.perf_counter(), item[0]
    try:
        case = _case(*item)
        identifier = case["id"]
        if "recurrence" not in case:
            raise InputError("the key 'recurrence' is missing")
        result = identify(
            case["recurrence"], case.get("terms", case.get("initial")), case.get("offset", 0), families=families or None
        )
        return _record(identifier, result.status, None, time.perf_counter() - started) | result.to_dict()
    except InputError as error:
        return _record(identifier, "invalid", f"line {item[0]}: {error}", time.perf_counter() - started)
    except Exception as error:  # noqa: BLE001 - a fault of ours must cost this item alone
        return _record(identifier, "error", f"line {item[0]}: {error!r}", time.perf_counter() - started)


def _prepare(families: Sequence[str]) -> None:
    open_table(families or None).families()


def classify(source: Path, out: Path, jobs: int, timeout: float, families: Sequence[str] = ()) -> Counter[str]:
    """Write a result for each line, and count the results by status."""
    if out.exists() and out.samefile(source):
        raise InputError("the results would overwrite the input")
    _prepare(families)
    counts: Counter[str] = Counter()
    with source.open("rb") as lines, out.open("w", encoding="utf-8") as results:
        items = ((number, line) for number, line in enumerate(lines, 1) if line.strip())
        for item, record in run(partial(_solve, families), partial(_prepare, families), items, jobs, timeout):
            if isinstance(record, Lost):
                status, cause = (
                    ("timeout", f"stopped after {timeout:g} seconds")
                    if record.timed_out
                    else ("error", "the worker died")
                )
                record = _record(_case(*item)["id"], status, f"line {item[0]}: {cause}", record.seconds)
            counts[record["status"]] += 1
            results.write(json.dumps(record) + "\n")
            results.flush()
    return counts
