"""Why a formula is true: derivations, their check, and saved certificates. Nothing here searches."""
