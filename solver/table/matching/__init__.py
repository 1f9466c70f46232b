"""From the local data of an operator to a family and its parameters. docs/matching.md works through an example."""
