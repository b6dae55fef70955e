"""A later extract of a file is read as the first was, or refused with nothing lost."""

import random
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import accumulate

import pytest

from bedcore import DataError
from bedcore.season import FileChanged, Season

FIRST = date(2025, 1, 6)
SITES = ("North", "South", "East")


@dataclass(frozen=True)
class Export:
    """How a hospital's system writes its counts, and which of them."""

    layout: str = "down"
    dates: str = "%Y-%m-%d"
    separator: str = ","
    header: str = "admissions"
    is_running_total: bool = False
    has_census: bool = False
    step: int = 1
    rows: range = range(40)
    sites: tuple[str, ...] = SITES[:2]
    corrected: tuple[int, ...] = ()
    times: int = 1
    has_rival_column: bool = False
    is_newest_first: bool = False

    def day(self, row):
        return FIRST + timedelta(row * self.step)

    def counts(self, place):
        draw = random.Random(place)
        return [self.times * draw.randint(2, 12) + 3 * (row in self.corrected) for row in range(80)]

    def expected(self):
        rows = self.rows[1:] if self.is_running_total else self.rows
        return {self.day(row): self.counts(0)[row] for row in rows}

    def write(self, path):
        rows = self.rows[::-1] if self.is_newest_first else self.rows
        dates = [f"{self.day(row):{self.dates}}" for row in rows]
        lines = [
            ["site", "metric", *dates] if self.layout == "across" else ["date", "site", "metric", "value"]
        ]
        for place, site in enumerate(self.sites):
            new = self.counts(place)
            series = {self.header: list(accumulate(new, initial=500))[1:] if self.is_running_total else new}
            series |= {"occupied beds": [30 + row % 9 for row in range(80)]} if self.has_census else {}
            series |= {"RSV admissions": self.counts(9)} if self.has_rival_column else {}
            if self.layout == "across":
                lines += [[site, name, *(own[row] for row in rows)] for name, own in series.items()]
            for day, row in zip(dates, rows, strict=True):
                if self.layout == "long":
                    lines += [[day, site, name, own[row]] for name, own in series.items()]
                elif self.layout == "down":
                    lines[0] = ["date", "site", *series]
                    lines.append([day, site, *(own[row] for own in series.values())])
        path.write_text("\n".join(self.separator.join(map(str, line)) for line in lines))
        return path


def any_export(draw):
    is_running_total = draw.random() < 0.3
    return Export(
        layout=draw.choice(["down", "long", "across"]),
        dates=draw.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y"]),
        separator=draw.choice(",;\t"),
        header=draw.choice(["admissions", "flu admissions", "hospitalizations"]),
        is_running_total=is_running_total,
        has_census=draw.random() < 0.5,
        step=draw.choice([1, 1, 7]),
    )


def later_extract(first, draw):
    """Longer, shorter or corrected, perhaps with more in it."""
    start = draw.choice([0, 0, 10, 28, 35, 38, 41])
    return replace(
        first,
        rows=range(start, draw.randint(start + 3, 60)),
        corrected=() if first.is_running_total else tuple(draw.sample(range(40), draw.randint(0, 2))),
        sites=SITES[: draw.randint(2, 3)],
        has_rival_column=draw.random() < 0.3,
        is_newest_first=draw.random() < 0.3,
    )


def admissions(season):
    return {row["day"]: row["admissions"] for row in season.log() if row["admissions"] is not None}


def started(season, export, tmp_path):
    season.add_file(export.write(tmp_path / "export.csv"), where={"site": "North"})
    assert admissions(season) == export.expected()
    return season.reading


@pytest.mark.parametrize("seed", range(60))
def test_a_later_extract_is_read_the_same_way_and_loses_no_day(season, tmp_path, seed):
    draw = random.Random(seed)
    reading = started(season, first := any_export(draw), tmp_path)
    later = later_extract(first, draw)
    later.write(tmp_path / "export.csv")
    season.refresh()
    assert admissions(season) == first.expected() | later.expected()
    assert season.reading == reading


@pytest.mark.parametrize("seed", range(40))
def test_an_extract_that_no_longer_fits_is_refused_and_changes_nothing(season, tmp_path, seed):
    draw = random.Random(seed)
    reading = started(season, first := any_export(draw), tmp_path)
    changes = [
        {"header": "new patients"},
        {"sites": ("N1", "South")},
        {"times": 3},
        {"is_running_total": not first.is_running_total},
        {"step": 8 - first.step},
        {"layout": "down" if first.layout == "across" else "across"},
    ]
    replace(first, rows=range(45), **draw.choice(changes)).write(tmp_path / "export.csv")
    with pytest.raises(DataError):
        season.refresh()
    assert (admissions(season), season.reading) == (first.expected(), reading)


def test_a_renamed_column_is_known_by_its_counts_and_taken_once_accepted(season, tmp_path):
    started(season, Export(), tmp_path)
    later = Export(header="flu in", has_rival_column=True, rows=range(42))
    later.write(tmp_path / "export.csv")
    with pytest.raises(FileChanged, match=r"no column 'admissions'.*'flu in'.*past counts match"):
        season.refresh()
    assert len(season.refresh(accept=True).new) == 2
    assert (admissions(season), season.reading.admissions) == (later.expected(), "flu in")


def test_a_guess_leads_the_warnings_every_morning_until_it_is_answered(season, tmp_path):
    path = Export(header="hospitalizations").write(tmp_path / "export.csv")
    season.add_file(path, where={"site": "North"})
    season.refresh()
    advice = Season.open(season.path).advise(resolution="draft", paths=100)
    assert advice.warnings[0].startswith("Guessed that 'hospitalizations' counts new admissions")
    season.add_file(path, where={"site": "North"}, admissions="hospitalizations")
    assert not season.advise(resolution="draft", paths=100).questions


def test_ten_times_the_patients_given_is_a_question_until_the_day_is_trusted(season, tmp_path):
    (path := tmp_path / "census.csv").write_text(
        "\n".join(["date,occupied beds", *(f"{FIRST + timedelta(n)},{55 + n % 4}" for n in range(20))])
    )
    season.add_file(path)
    (question,) = season.advise(resolution="draft", paths=100).questions
    assert "about 58 patients now, and you gave 5" in question
    season.trust(["2025-01-25"])
    assert not season.advise(resolution="draft", paths=100).questions
