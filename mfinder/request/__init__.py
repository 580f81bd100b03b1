"""What is asked: the options, the sizes, and the problem with its data."""
