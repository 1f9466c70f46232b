"""Recurrences over ΠΣ*-fields: towers of sums and products (Karr 1981; Abramov, Bronstein, Petkovšek, Schneider)."""
