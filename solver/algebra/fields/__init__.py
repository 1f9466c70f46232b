"""The constant fields: the rationals, parameters, and algebraic extensions of any of them."""
