"""The parts of the Today and Record pages."""
