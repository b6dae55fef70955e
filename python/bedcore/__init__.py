"""Plan hospital beds through an epidemic."""
