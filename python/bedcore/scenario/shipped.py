"""The text of the scenario files that come with bedcore: the examples and the starter."""

from functools import cache
from pathlib import Path

STARTER = "starter"

_HERE = Path(__file__).parent
_EXAMPLES = _HERE.parent / "examples"


@cache
def shipped_names() -> tuple[str, ...]:
    return (STARTER, *sorted(path.stem for path in _EXAMPLES.glob("*.toml")))


def shipped_text(name: str) -> str:
    return ((_HERE if name == STARTER else _EXAMPLES) / f"{name}.toml").read_text("utf-8")
