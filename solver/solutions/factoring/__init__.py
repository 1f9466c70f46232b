"""Right factors, direct sums, and the least operator of a sequence."""
