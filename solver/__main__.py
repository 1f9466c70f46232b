"""``python -m solver`` runs the command."""

from solver.cli import main

if __name__ == "__main__":
    main(prog_name="solver")
