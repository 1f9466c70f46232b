"""The public functions. They read their arguments, call the search, and wrap what it finds."""
