"""The simpler plans that a plan is set against."""
