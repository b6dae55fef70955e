"""The layouts in which forecasts are published: those of hubs, and plain curves."""
