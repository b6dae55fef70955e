"""Reading a change such as `costs.shortage=800` from the command line."""

import tomllib
from typing import Any

from bedcore.errors import Problem, ScenarioError
from bedcore.scenario.dotted import unknown_key_message
from bedcore.scenario.field import Kind
from bedcore.scenario.keys import KEYS, TABLES


def parse_setting(setting: str) -> tuple[str, Any]:
    """Split "key=value" into a dotted key and a value for `Scenario.replace`.

    The value is TOML, or else bare text. Nothing after the sign, or `none`, removes the key.

    Args:
        setting: Such as "costs.shortage=800".

    Returns:
        The key and the value, which is not yet checked against the key's range.

    Raises:
        ScenarioError: If there is no sign, or no such key.
    """
    key, sign, text = (part.strip() for part in setting.partition("="))
    if not sign or not key:
        raise ScenarioError([Problem("", f"{setting!r} is not KEY=VALUE, such as costs.shortage=800")])
    if key not in KEYS and key not in TABLES:
        raise ScenarioError([Problem(key, unknown_key_message(key))])
    value = _value(text)
    if text and key in KEYS and KEYS[key].kind is Kind.TEXT:
        return key, value if isinstance(value, str) else text
    return key, value


def _value(text: str) -> Any:
    if text.lower() in ("", "none"):
        return None
    try:
        (value,) = tomllib.loads(f"value = {text}").values()
    except (ValueError, RecursionError):
        try:
            return float(text)  # Such as .5, which TOML does not allow.
        except ValueError:
            return text
    return value
