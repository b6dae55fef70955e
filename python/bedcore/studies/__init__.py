"""Analyses built on the solver and the simulator."""
