import shutil
from datetime import date, timedelta

import pytest

from bedcore import History, InputError
from bedcore.season import Season
from bedcore.support.messages import Message, Option

MONDAY = date(2026, 11, 2)


def day(index):
    return MONDAY + timedelta(index)


def write_returns(path, counts, sites=("North",)):
    rows = [
        f"{day(i)},{site},{n * (s + 1)},{50 + i}"
        for i, n in enumerate(counts)
        for s, site in enumerate(sites)
    ]
    path.write_text("\n".join(["date,site,admissions,census", *rows]))
    return path


def test_a_refresh_adds_and_corrects_and_keeps_what_was_typed(season, path):
    file = write_returns(path.with_name("returns.csv"), [5, 6, 7], ("North", "South"))
    assert season.add_file(file, where={"site": "South"}).summary() == "Added 3 days, to 2026-11-04."
    season.record(day(0), admissions=9)
    write_returns(file, [5, 8, 7, 4], ("North", "South"))
    added = Season.open(path).refresh()
    assert (added.new, added.corrected, added.kept_typed) == ((day(3),), (day(1),), (day(0),))
    assert season.history.admissions.tolist() == [9, 16, 14, 8]
    assert [(row["old"], row["new"], row["origin"]) for row in season.corrections()] == [
        (10, 9, "typed"),
        (12, 16, "source"),
    ]
    season.withdraw(day(0))
    assert season.history.admissions[0] == 10
    assert "South" in season.history.source


def test_another_site_replaces_the_counts_that_were_read(season, path):
    file = write_returns(path.with_name("returns.csv"), [5, 6, 7], ("North", "South"))
    season.add_file(file, where={"site": "South"})
    assert season.add_file(file, where={"site": "North"}, share=0.5, until=day(1)).removed == (day(2),)
    assert season.history.admissions.tolist() == [2.5, 3]
    assert season.refresh().new == (day(2),)


def test_the_source_is_found_when_its_folder_moves(season, path, tmp_path_factory):
    season.add_file(write_returns(path.with_name("returns.csv"), [5, 6, 7]))
    moved = shutil.copytree(path.parent, tmp_path_factory.mktemp("drive") / "beds")
    write_returns(moved / "returns.csv", [5, 6, 7, 8])
    assert Season.open(moved / path.name).refresh().new == (day(3),)


def test_no_patients_row_is_kept(season, path):
    rows = [f"Patient{i},NHS{i:07},{day(i // 2)},{day(i // 2 + 3) if i < 20 else ''}" for i in range(28)]
    file = path.with_name("stays.csv")
    file.write_text("\n".join(["name,nhs_number,admission_date,discharge_date", *rows, rows[3]]))
    season.add_file(file, admissions="admission_date", census="discharge_date")
    assert season.history.admissions[-1] == 2
    assert b"Patient" not in path.read_bytes() and b"NHS0" not in path.read_bytes()


def test_rows_not_yet_filled_in_are_not_kept(season):
    added = season.add_history(History(map(day, range(30)), [20, 22] * 7 + [0] * 16, period_days=1))
    assert (season.next_day, "not yet filled in" in added.notes[0]) == (day(14), True)


def test_weekly_counts_go_to_their_week_and_days_can_take_over(season):
    season.record(day(0), 30, 25, period_days=7)
    season.record(day(13), 40, 33)
    assert (season.history, season.next_day) == (History([day(0), day(7)], [30, 40], [25, 33]), day(14))
    with pytest.raises(InputError, match="begin on Mondays, and these on Tuesdays"):
        season.add_history(History([day(15)], [3]))
    days = History(map(day, range(15)), [5, 4, 6] * 5, period_days=1)
    season.add_history(days)
    assert season.history == days
    with pytest.raises(InputError, match="counted by the day"):
        season.add_history(History([day(14)], [3]))


def test_a_day_with_a_census_alone_keeps_it(season):
    season.record(day(0), census=20)
    assert season.history == History([day(0)], None, [20], 1)
    for index, admitted in enumerate([4, 6, 5, None], 1):
        season.record(day(index), admitted, 20 + index)
    assert season.history == History(map(day, range(5)), [4, 4, 6, 5, 5], range(20, 25), 1)
    assert [(doubt.kind, doubt.days) for doubt in season.doubts()] == [("incomplete", (day(4),))]
    assert season.log()[-1]["admissions"] is None


def test_a_doubt_is_overruled_until_its_count_changes(season):
    season.add_history(History(map(day, range(21)), [20, 23, 18] * 7, [140, 143, 139] * 7, 1))
    season.record(day(21), 21, 0)
    (doubt,) = season.doubts()
    season.trust(doubt.days)
    assert (season.doubts(), season.history.trusted) == ((), (day(21),))
    season.distrust(doubt.days)
    assert season.doubts() == (doubt,)
    season.trust(doubt.days)
    season.record(day(21), census=1400)
    assert len(season.doubts()) == 1


@pytest.mark.parametrize(
    ("when", "values", "fault"),
    [
        (MONDAY, {}, "nothing to record"),
        (MONDAY, {"admissions": 3, "census": -1}, "census must be from 0"),
        (MONDAY, {"admissions": 2.5}, "whole number"),
        (MONDAY, {"census": float("nan")}, "whole number"),
        (MONDAY, {"isolation_beds": 101}, "from 0 to 100"),
        (MONDAY, {"spent": "much"}, "amount"),
        (MONDAY, {"note": "\ud800"}, "cannot be saved"),
        ("yesterday", {"census": 3}, "must be a date"),
        ("0226-11-02", {"census": 3}, "check its year"),
    ],
)
def test_a_bad_entry_is_named_and_none_of_it_is_recorded(season, when, values, fault):
    with pytest.raises(InputError, match=fault):
        season.record(when, **values)
    assert (season.log(), season.revision) == ([], 1)


def test_pins_are_kept(season, path, hospital):
    dearer = hospital.replace({"costs.shortage": 50000})
    for name, scenario in (("A", hospital), ("B", hospital), ("A", dearer)):
        season.pin(name, scenario)
    season.unpin("B")
    assert Season.open(path).pins == {"A": dearer}


def test_a_readers_warning_keeps_its_option(season, path):
    warning = Message("Two sites were added up. To accept that, set ", Option("add_up", True), ".")
    season.add_history(History([MONDAY], [3], period_days=1, warnings=[warning]))
    (kept,) = Season.open(path).history.warnings
    assert (kept, kept.options) == (warning, warning.options)
