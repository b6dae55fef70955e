"""The guided set-up of a hospital."""
