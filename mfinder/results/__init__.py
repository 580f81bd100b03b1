"""What is answered: results, the events of a search, and their wording."""
