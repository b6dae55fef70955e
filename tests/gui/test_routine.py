"""The season's routine from end to end, through the real window."""

from datetime import date, timedelta

from app_driver import (
    FUTURES,
    Hands,
    Held,
    curves,
    pdf_pages,
    sample_counts,
    settle,
    show,
    type_in,
    wait_until,
    write_counts,
)
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import bedcore
from bedcore_gui.document import settings


def test_the_first_launch_has_an_action_marked_as_made_up_and_a_way_to_begin(open_window):
    settings().setValue("resolution", "draft")
    today = settle(open_window()).today
    expected = bedcore.plan(bedcore.example("general-hospital"), "draft", FUTURES)
    assert today.isVisible() and not today.veil.isVisible()
    assert today.card.action.text() == expected.decision.summary()
    assert "made up" in today.warnings.text()
    assert today.welcome.set_up_button.isVisible()
    assert [tile.name for tile in today.card.strip.tiles][:2] == ["Side rooms", "Elm bay"]


def test_from_first_launch_to_a_brief_on_ones_own_file_takes_at_most_20_actions(open_window, user, tmp_path):
    settings().setValue("resolution", "draft")
    window, hands = settle(open_window()), Hands(user)
    hands.press(window.today.welcome.set_up_button)
    guide = QApplication.activeModalWidget()
    answers = {
        "name": "St Elsewhere",
        "beds.total": 300,
        "beds.isolation": 20,
        "limits.max_electives": 70,
        "waiting_list.patients": 600,
        "goals.subsidy_budget": 250_000,
    }
    hands.will_choose("data_to_open", write_counts(tmp_path / "our counts.csv", "2026-02-01"))
    hands.will_choose("file_to_save", tmp_path / "winter.bedcore")
    while window.document.season is None:
        for key in [key for key in answers if guide.rows[key].isVisible()]:
            hands.type(guide.rows[key].editor.entries[0], answers.pop(key))
        if guide.data.choose_button.isVisible():
            hands.press(guide.data.choose_button)
            wait_until(lambda: guide.next_button.isEnabled() and not guide.worker.busy)
        hands.press(guide.next_button)
    settle(window)
    hands.will_choose("file_to_save", tmp_path / "brief.pdf")
    hands.press(window.exports.brief_action)
    settle(window)

    assert not answers
    assert hands.actions <= 20
    first_page = pdf_pages(tmp_path / "brief.pdf")[0]
    assert all(
        text in first_page for text in ("St Elsewhere", "our counts.csv", window.today.card.action.text())
    )
    season = bedcore.Season.open(tmp_path / "winter.bedcore")
    assert (season.scenario.beds.total, season.next_day) == (300, date(2026, 2, 2))


def test_a_morning_takes_at_most_5_actions_and_has_a_draft_before_the_full_solve_ends(
    open_window, winter, user, monkeypatch
):
    settings().setValue("resolution", "standard")
    settle(open_window(winter)).close()
    window, hands = open_window(), Hands(user)
    today = window.today
    assert today.card.action.text() == bedcore.Season.open(winter).log()[-1]["advice"]  # Before any solve.
    advised = Held(
        monkeypatch, "advise", of=bedcore.Season, only=lambda options: options["resolution"] != "draft"
    )
    hands.type(today.counts.counts.entries["admissions"], 9)
    hands.type(today.counts.counts.entries["census"], 41)
    hands.press(today.counts.save_button)
    wait_until(lambda: advised.calls)
    assert window.planner.worker.busy and not today.veil.isVisible()
    assert "3 February" in today.card.when.text()
    assert today.card.action.text() == window.planner.solved.advice.action()
    assert not today.card.done_button.isEnabled()
    advised.release()
    settle(window)
    hands.press(today.card.done_button)

    assert hands.actions <= 5
    assert today.card.recorded.text() == "Recorded: done as advised."
    counted, acted = bedcore.Season.open(winter).log()[-2:]
    assert (counted["day"], counted["admissions"], counted["census"]) == (date(2026, 2, 2), 9, 41)
    assert (acted["advice"], acted["followed"]) == (today.card.action.text(), True)


def test_thirty_days_reopened_each_morning_leave_everything_in_the_record(open_window, winter):
    counts, days = sample_counts(), [date(2026, 2, 2) + timedelta(n) for n in range(30)]
    slip, deviation, actions = days[8], days[15], {}
    first = settle(open_window(winter))
    first.document.set_pin("A", first.document.scenario.replace({"costs.shortage": 5}))
    first.close()
    for day in days:
        window = open_window()
        today, entries = window.today, window.today.counts.counts.entries
        admitted, census = counts[day]
        type_in(entries["admissions"], str(admitted))
        type_in(entries["census"], str(census + 3 * (day == slip)))
        QTest.keyClick(entries["census"], Qt.Key.Key_Return)
        if day == slip + timedelta(2):
            type_in(today.counts.day, f"{slip:%d/%m/%Y}")
            assert entries["census"].value == counts[slip][1] + 3
            type_in(entries["census"], str(counts[slip][1]))
            today.counts.save_button.click()
        actions[day + timedelta(1)] = settle(window).planner.solved.action
        if day + timedelta(1) == deviation:
            today.card.other_button.click()
            dialog = QApplication.activeModalWidget()
            for box in dialog.wards.values():
                if not box.isChecked():
                    box.click()
            type_in(dialog.counts.entries["referrals"], "7")
            type_in(dialog.why, "A care home has an outbreak")
            dialog.main_button.click()
        else:
            today.card.done_button.click()
        window.close()

    window = settle(open_window())
    record = show(window, window.record)
    log = {row["day"]: row for row in record.log.records}
    assert {day: (log[day]["admissions"], log[day]["census"]) for day in days} == {d: counts[d] for d in days}
    assert {day: log[day]["advice"] for day in actions} == actions
    assert [day for day in actions if log[day]["done"] != "As advised"] == [deviation]
    assert (log[deviation]["done"], log[deviation]["why"]) == (
        "96 isolation beds in Side rooms, Elm, Oak and Birch, 7 referred",
        "A care home has an outbreak",
    )
    assert record.headline.text() == "The advice was followed in 29 of 30 recorded decisions."
    (corrected,) = record.corrections.records
    assert (corrected["day"], corrected["old"], corrected["new"]) == (
        slip,
        counts[slip][1] + 3,
        counts[slip][1],
    )
    assert curves(record.forecasts)["Counted"][1][-30:] == [counts[day][1] for day in days]
    assert "within the 90% range" in record.coverage.text()
    referred = sum(log[day]["referrals"] for day in actions)
    assert window.today.budget.detail.text().startswith(f"{referred} patients referred")
    assert curves(record.spend)["Spent"][1][-1] == sum(log[day]["spent"] for day in actions) > 0
    assert window.document.season_copy.source.path.name == "counts.csv"
    assert window.document.pins["A"].costs.shortage == 5
