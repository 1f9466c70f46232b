"""The table of base equations: family files, their index, and the recovery of parameters."""
