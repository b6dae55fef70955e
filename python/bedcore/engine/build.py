"""How the core was built, and how it will run here."""

from bedcore import _core


def kernel_name() -> str:
    """The vector loops in use: "avx2" or "plain"."""
    return _core.KERNELS


def has_openmp() -> bool:
    return _core.OPENMP


def default_threads() -> int:
    """The threads that a solve uses unless it is told."""
    return _core.default_threads()
