"""Closed forms as data: expression trees, hypergeometric terms and sums; how they are read, written and evaluated."""
