"""From what a caller gives to an equation and its values."""
