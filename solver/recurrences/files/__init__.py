"""Input files, as streams of cases."""

from solver.recurrences.files.case import Candidate, Case
from solver.recurrences.files.formats import FORMATS
from solver.recurrences.files.item import case_from
from solver.recurrences.files.sources import read_cases

__all__ = ["FORMATS", "Candidate", "Case", "case_from", "read_cases"]
