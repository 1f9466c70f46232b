"""Reports on a file of results, for the terminal and as a web page."""
