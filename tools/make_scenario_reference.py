"""Rewrite the key reference in docs/scenario.md from the field declarations."""

from itertools import groupby
from pathlib import Path

from bedcore.scenario import CHOICES, Field
from bedcore.scenario.keys import KEYS
from bedcore.support.files import write_atomically

PAGE = Path(__file__).resolve().parents[1] / "docs" / "scenario.md"
MARKER = "<!-- The rest of this page is written by tools/make_scenario_reference.py. -->\n"


def if_left_out(field: Field) -> str:
    for choice in CHOICES:
        for way, other in (choice.ways, choice.ways[::-1]):
            if field.key == way.keys[0]:
                return f"give `{other.keys[0].rpartition('.')[2]}`"
            if field.key in way.needs:
                return f"required with `{way.keys[0].rpartition('.')[2]}`"
    if field.required:
        return "required"
    if field.default is None:
        return field.absent
    if field.default in ("", ()):
        return "none"
    return "false" if field.default is False else f"{field.default:g}"


def reference() -> str:
    lines = []
    for group, fields in groupby(KEYS.values(), key=lambda field: field.group):
        lines += ["", f"### {group}", "", "| Key | Meaning | Unit | Values | If left out | Symbol |"]
        lines.append("|---|---|---|---|---|---|")
        for field in fields:
            meaning = f"**{field.label}.** {field.help}"
            meaning += f" (Format {field.since}.)" if field.since > 1 else ""
            cells = (f"`{field.key}`", meaning, field.unit, field.allowed, if_left_out(field), field.symbol)
            lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def current_page() -> str:
    introduction, _ = PAGE.read_text(encoding="utf-8").split(MARKER)
    return introduction + MARKER + reference()


if __name__ == "__main__":
    write_atomically(PAGE, current_page().encode())
