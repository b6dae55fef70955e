"""The `[notes]` table: where the figures came from. Reports repeat it."""

from functools import partial

from bedcore.scenario.field import Kind
from bedcore.scenario.tables.declaring import Table, key

_texts = partial(key, kind=Kind.TEXTS, maximum=5_000, default=(), since=2)

# fmt: off


class Notes(Table):
    made_up: tuple[str, ...] = _texts(
        "Made up",
        'The keys or tables whose figures are only a guess, or "all". The name of an example, or "starter", '
        "stands for every figure that is still as it is there.")
    source: str = key(
        "Data", "The data file and site that the arrivals were fitted to.",
        kind=Kind.TEXT, maximum=5_000, default="", since=2)
    doubts: tuple[str, ...] = _texts("Doubts", "Warnings about those data, which every plan repeats.")
    fitted: tuple[str, ...] = _texts(
        "Fitted",
        "The keys that were fitted to data. A list among them is cut or lengthened to suit the horizon.")
    forecast_periods: int | None = key(
        "Forecast covers",
        "The periods that a published forecast covered. Later ones are marked as extrapolated.",
        kind=Kind.COUNT, unit="periods", maximum=10_000, absent="none are marked", since=2)
