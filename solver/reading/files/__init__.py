"""Input files, as streams of cases."""
