"""The hospital's state on a date, apart from the scenario that describes it."""
