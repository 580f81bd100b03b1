"""What a user can ask for: a model, every model, a core, an export, the symmetries."""
