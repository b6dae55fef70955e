"""From rows to periods."""
