"""Plan hospital beds through an epidemic: what to convert, whom to refer, and at what risk."""

import importlib
import importlib.util

import lazy_loader

from bedcore import _moved

_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
_moved.keep_old_paths()


def __getattr__(name: str) -> object:
    if name in __all__:
        globals()[name] = _public(name)
        return globals()[name]
    # `import bedcore` alone has always given `bedcore.data` and its like.
    if name.isidentifier() and not name.startswith("_") and importlib.util.find_spec(f"{__name__}.{name}"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
