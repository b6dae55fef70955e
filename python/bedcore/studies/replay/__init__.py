"""Walking through a past wave."""
