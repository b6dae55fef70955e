"""What to do, in words, records and exports."""
