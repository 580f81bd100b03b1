"""One small adapter per engine."""
