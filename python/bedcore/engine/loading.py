"""Loads the compiled core, with threads that sleep soon when they have to wait.

By default GNU OpenMP spins for milliseconds, which makes a solve many times slower whenever another
program wants a core. It reads its settings once, as it loads.
"""

import importlib
import os

if {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY"}.isdisjoint(os.environ):
    os.environ["GOMP_SPINCOUNT"] = "2000"
    try:
        importlib.import_module("bedcore._core")
    finally:
        del os.environ["GOMP_SPINCOUNT"]
