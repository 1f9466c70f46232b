"""The growth of a sequence: formal solutions at infinity, and the constants that connect them with its terms."""
