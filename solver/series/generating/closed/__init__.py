"""Guessing closed forms, and writing them. Nothing here is a proof."""
