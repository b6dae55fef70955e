"""Results and messages on their way to the console."""
