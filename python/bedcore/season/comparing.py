"""Telling corrections of a season's counts from other counts altogether."""

from collections.abc import Iterator
from datetime import timedelta

from bedcore.data import History
from bedcore.data.history import last_day
from bedcore.season.counts import comparable_counts, counts_by_day, is_cut_list, sole_site
from bedcore.season.snapshot import COUNTS, Snapshot
from bedcore.support.wording import day_name

_FEWEST_TO_COMPARE, _FEWEST_TO_BE_SURE, _MANY_DAYS = 2, 7, 14
_LITTLE, _MUCH = 1.1, 1.5


def has_same_counts(snapshot: Snapshot, history: History, share: float) -> bool:
    """Whether there is evidence that these are the counts that were read before."""
    held = [name for name in COUNTS if getattr(history, name) is not None]
    pairs = [comparable_counts(snapshot, history, share, name).values() for name in held]
    return all(sum(old == new for old, new in each) > max(2, len(each) / 2) for each in pairs)


def changed_counts(snapshot: Snapshot, history: History, share: float) -> list[str]:
    """Each sign, in a sentence, that the history does not carry on the season's counts."""
    days = [day for name in COUNTS for day in snapshot.read.get(name, ())]
    site, earlier = sole_site(history), snapshot.settings.get("reading", {}).get("site")
    if not (days and (history := history.daily or history).starts):
        return []
    changes = [change for name in COUNTS for change in _of_one_count(snapshot, history, share, name)]
    if changes and min(days) < history.starts[0]:
        changes.append(f"The season's counts before {day_name(history.starts[0])} would stay as they are.")
    if last_day(history) < min(days):
        changes.append(f"It ends on {day_name(last_day(history))}, before the season's first count.")
    if (
        site
        and earlier
        and site.casefold() != earlier.casefold()
        and not has_same_counts(snapshot, history, share)
    ):
        changes.append(f"Every row is of {site}, but the season's counts are of {earlier}.")
    return [*changes, *_of_a_short_list(snapshot, history, share)]


def _of_one_count(snapshot: Snapshot, history: History, share: float, name: str) -> Iterator[str]:
    """Corrections touch some days, and a patient who is entered late adds a little to many."""
    pairs = comparable_counts(snapshot, history, share, name)
    differing = [day for day, (old, new) in pairs.items() if old != new]
    much = [day for day, pair in pairs.items() if max(pair) > _MUCH * min(pair) + 1]
    is_late = all(old <= new <= max(old + 1, _LITTLE * old) for old, new in pairs.values())
    if len(pairs) < _FEWEST_TO_BE_SURE:
        is_other = len(much) == len(pairs) >= _FEWEST_TO_COMPARE
    else:
        is_other = (2 * len(differing) > len(pairs) and not is_late) or len(much) >= _MANY_DAYS
    if is_other:
        old, new = (sum(pairs[day][side] for day in differing) / len(differing) for side in (0, 1))
        yield (
            f"{len(differing):,} of the {len(pairs):,} past counts of the {name} "
            f"{'are lower' if new < old else 'have changed'}, from {day_name(differing[0])} on: "
            f"they averaged {round(old, 1):,g}, and now {round(new, 1):,g}."
        )
    elif (
        (day := history.starts[0]) in much
        and len(history) > 2
        and history.starts[1] - day > timedelta(3 * history.period_days)
    ):
        yield (
            f"A row dated {day_name(day)} stands apart from the rest, and would change that day's {name} "
            f"from {pairs[day][0]:,g} to {pairs[day][1]:,g}. Check its date."
        )


def _of_a_short_list(snapshot: Snapshot, history: History, share: float) -> Iterator[str]:
    read, counts = snapshot.read.get("census", {}), counts_by_day(history, history.census, share)
    for day in sorted(read.keys() & counts)[-1:] if is_cut_list(snapshot, history) else ():
        if read[day].value > _MUCH * counts[day] + 3:
            yield (
                f"It lacks the patients admitted before {day_name(history.starts[0])}, so it has "
                f"{counts[day]:,g} on {day_name(day)} and the season has {read[day].value:,g}."
            )
