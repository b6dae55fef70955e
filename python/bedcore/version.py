"""The package's version, which every result carries."""

__version__ = "0.2.0"
