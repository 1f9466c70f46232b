"""Input files, as streams of cases."""

from solver.reading.files.case import Case
from solver.reading.files.formats import FORMATS
from solver.reading.files.item import case_from
from solver.reading.files.sources import read_cases

__all__ = ["FORMATS", "Case", "case_from", "read_cases"]
