import shutil
import sqlite3
from contextlib import closing
from datetime import date

import pytest
from app_driver import (
    edit,
    seasonal_hospital,
    settle,
    show,
    small_hospital,
    type_in,
    wait_until,
    write_counts,
)

import bedcore
from bedcore.season.file import connection, transactions
from bedcore_gui.document import settings


def damage(path):
    path.write_bytes(path.read_bytes()[:5000])


def make_foreign(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as database:
        database.execute("CREATE TABLE staff (name)")


def make_newer(path):
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 99")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [(damage, "damaged"), (make_foreign, "not a bedcore season"), (make_newer, "later bedcore")],
)
def test_a_season_that_cannot_be_used_is_explained_and_left_alone(open_window, winter, user, spoil, cause):
    spoil(winter)
    shutil.rmtree(f"{winter}-backups")
    before = winter.read_bytes()
    window = open_window(winter)
    assert cause in user.asked[-1][2]
    assert window.document.scenario == bedcore.example("general-hospital")
    assert winter.read_bytes() == before


def test_a_damaged_season_is_restored_only_if_the_user_agrees(open_window, winter, user):
    log = bedcore.Season.open(winter).log()
    damage(winter)
    window = open_window(winter)
    assert (user.asked[-1][0], window.document.season, winter.stat().st_size) == ("restore", None, 5000)
    user.answers["restore"] = True
    assert window.files.open(winter)
    assert window.document.season.log() == log


@pytest.mark.parametrize("their_writes", [0, 1, 3])
def test_a_file_replaced_by_a_sync_folder_is_noticed_and_can_be_undone(morning, winter, user, their_writes):
    theirs = bedcore.Season.open(shutil.copy(winter, winter.with_name("theirs.bedcore")))
    for number in range(their_writes):
        theirs.record("2026-01-30", note=f"Theirs {number}")
    morning.document.write(lambda season: season.record("2026-01-30", note="Ours"))
    theirs.path.replace(winter)
    morning.files.watcher.look()
    assert "was replaced" in settle(morning).outside_edit.label.text()
    assert morning.document.season_copy.log[date(2026, 1, 30)]["note"] != "Ours"
    user.answers["restore"] = True
    morning.outside_edit.buttons[1].click()
    assert not settle(morning).outside_edit.isVisible()
    assert morning.document.season_copy.log[date(2026, 1, 30)]["note"] == "Ours"


def test_a_file_replaced_while_the_app_was_closed_is_noticed(open_window, winter, user):
    older = winter.read_bytes()
    bedcore.Season.open(winter).record("2026-01-30", note="Ours")
    winter.write_bytes(older)
    window, user.answers["restore"] = settle(open_window(winter)), True
    assert "was replaced" in window.outside_edit.label.text()
    window.outside_edit.buttons[1].click()
    assert settle(window).document.season_copy.log[date(2026, 1, 30)]["note"] == "Ours"


def test_a_season_that_was_out_of_reach_once_still_opens_next_time(open_window, winter):
    open_window(winter).close()
    away = winter.rename(winter.with_name("away"))
    assert "winter.bedcore" in open_window().statusBar().currentMessage()
    away.rename(winter)
    assert open_window().document.path == winter


def test_a_read_only_season_advises_and_says_that_it_cannot_record(open_window, winter, monkeypatch):
    monkeypatch.setattr(transactions, "is_read_only", lambda _: True)  # Permissions do not stop root.
    before = winter.read_bytes()
    today = settle(open_window(winter)).today
    assert "read-only" in today.counts.latest.text()
    assert today.card.action.text().strip()
    assert not today.card.done_button.isEnabled() and not today.counts.save_button.isEnabled()
    assert winter.read_bytes() == before


def test_a_busy_season_keeps_what_was_typed_for_another_try(morning, winter, monkeypatch):
    monkeypatch.setattr(connection, "BUSY_SECONDS", 0.05)
    counts = morning.today.counts
    type_in(counts.counts.entries["census"], "30")
    with closing(sqlite3.connect(winter, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        counts.save_button.click()
        assert "someone else is using" in counts.problem.text()
        edit(morning, "costs.shortage", "500")
        assert "someone else is using" in settle(morning).error.text()
    counts.save_button.click()
    assert not settle(morning).error.isVisible()
    season = bedcore.Season.open(winter)
    assert (season.history.census[-1], season.scenario.costs.shortage) == (30, 500)


def test_two_people_lose_nothing_and_see_each_others_changes(morning, winter):
    edit(morning, "costs.idle_bed", "x")
    type_in(morning.today.counts.counts.entries["admissions"], "4")
    other = bedcore.Season.open(winter)
    other.change_scenario(other.scenario.replace({"costs.shortage": 777}))
    other.record("2026-01-31", census=22)
    morning.files.watcher.look()
    assert (morning.document.season_copy.history.census[-2], morning.files.watcher.notice) == (22, "")
    assert morning.today.counts.counts.entries["admissions"].value == 4
    edit(morning, "costs.idle_bed", "55")
    settle(morning)
    for scenario in (other.scenario, morning.document.scenario, morning.planner.request.scenario):
        assert (scenario.costs.shortage, scenario.costs.idle_bed) == (777, 55)


def test_an_outside_edit_of_a_scenario_is_noticed_and_can_be_reloaded(window, tmp_path):
    small_hospital().replace({"costs.shortage": 777}).save(tmp_path / "ward.toml")
    wait_until(window.outside_edit.isVisible)
    assert window.document.scenario.costs.shortage == 20000
    window.outside_edit.buttons[0].click()
    assert settle(window).planner.solved.plan.scenario.costs.shortage == 777
    assert not window.outside_edit.isVisible()


def test_a_scenario_becomes_a_season_with_its_import_and_pins_and_comes_out_again(
    open_window, user, tmp_path
):
    settings().setValue("resolution", "draft")
    seasonal_hospital().save(tmp_path / "ward.toml")
    window = settle(open_window(tmp_path / "ward.toml"))
    dialog = window.seasons.import_data()
    dialog.data.open_file(write_counts(tmp_path / "counts.csv", "2026-02-01"))
    settle(window, dialog)
    dialog.main_button.click()
    settle(window).compare.pins.pin()
    user.answers["file_to_save"] = tmp_path / "winter.bedcore"
    window.menus.make_season.trigger()
    settle(window).close()

    window = settle(open_window())
    assert window.document.season_copy.next_day == date(2026, 2, 2)
    window.compare.views.buttons.button(1).click()
    now, pinned = show(window, window.compare).pins.records()
    assert (pinned["pin"], pinned["cost"]) == ("A", now["cost"])
    user.answers["file_to_save"] = tmp_path / "out.toml"
    window.menus.export_scenario.trigger()
    assert bedcore.load(tmp_path / "out.toml") == window.planner.solved.advice.scenario


def test_a_season_is_never_replaced_by_another_file(window, winter, user):
    before, user.answers["file_to_save"] = winter.read_bytes(), winter
    assert not window.seasons.make_season()
    assert not window.files.save_as()
    assert winter.read_bytes() == before


def test_half_typed_inputs_of_a_season_are_recovered_into_it(morning, open_window, winter):
    edit(morning, "beds.total", "2x")
    morning.files.autosave.write()
    file, left_behind = morning.files.autosave.file, morning.files.autosave.file.read_bytes()
    morning.close()
    file.write_bytes(left_behind)
    document = open_window().document
    assert (document.season.path, document.value("beds.total")) == (winter, "2x")
    assert document.value("beds.wards") == seasonal_hospital().beds.wards


def test_the_sample_season_opens_from_the_first_page(open_window):
    settings().setValue("resolution", "draft")
    window = open_window()
    window.today.welcome.sample_button.click()
    assert settle(window).planner.solved.advice.day == date(2026, 11, 2)
    assert "synthetic" in window.windowTitle()
