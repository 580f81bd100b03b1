"""What a user can ask for: a model, every model, an unsat core, an export, the symmetries."""
