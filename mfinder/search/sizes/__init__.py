"""Which sizes to try, and in which order."""
