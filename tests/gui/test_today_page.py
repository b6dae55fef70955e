from datetime import date, timedelta

import pytest
from app_driver import (
    FUTURES,
    curves,
    edit,
    pdf_pages,
    seasonal_hospital,
    settle,
    show,
    type_in,
    write_counts,
)
from PySide6.QtWidgets import QAbstractButton, QApplication, QScrollArea

import bedcore
from bedcore.advice.today import WardStatus
from bedcore.support import clock
from bedcore_gui.pages.shelf import PAGES
from bedcore_gui.routine.ward_strip import tiles_of


def enter(window, **counts):
    for name, count in counts.items():
        type_in(window.today.counts.counts.entries[name], str(count))
    window.today.counts.save_button.click()
    return settle(window).today


def test_today_shows_the_apis_advice_and_every_other_page_its_plan(morning, winter):
    advice = bedcore.Season.open(winter).advise(resolution="draft", paths=FUTURES, log=False)
    today = morning.today
    assert (today.card.action.text(), today.card.reason.text()) == (advice.action(), advice.reason())
    assert advice.tripwire.summary() in today.card.tripwire.text()
    assert today.card.bed_cost.text() == advice.bed_cost.summary()
    assert today.card.referrals.text() == advice.referrals_summary()
    drawn = curves(today.cards[0])
    assert drawn["Expected"][1] == advice.quantile(0.5).tolist()
    assert drawn["Beds"][1][::2] == advice.usable_beds.tolist()
    assert [tile.state for tile in today.card.strip.tiles] == [ward.state for ward in advice.wards]
    plan = show(morning, morning.plan)
    assert (plan.action.text(), plan.reason.text()) == (advice.action(), advice.reason())
    assert morning.planner.request.scenario == advice.scenario


def test_referrals_are_a_line_of_their_own_and_part_of_the_action_everywhere_else(morning):
    card, advice = enter(morning, waiting=900).card, morning.planner.solved.advice
    assert "refer" not in card.action.text()
    assert card.referrals.isVisible() and card.referrals.text().startswith("Refer 10 waiting patients")
    dialog = morning.today.record_deviation()
    assert advice.decision.summary() in dialog.advised.text()
    dialog.reject()
    card.done_button.click()
    assert settle(morning).today.card.recorded.text() == "Recorded: done as advised."
    assert show(morning, morning.plan).action.text() == advice.decision.summary()


def test_the_card_and_the_brief_have_both_tripwires(open_window, winter, user, tmp_path):
    season = bedcore.Season.open(winter)
    season.add_file(write_counts(tmp_path / "counts.csv", "2026-02-15"))
    season.record("2026-02-02", open_wards=["Side rooms", "Elm", "Oak"])
    window = settle(open_window(winter))
    advice = window.planner.solved.advice
    tripwires = f"{advice.tripwire.summary()} {advice.return_tripwire.summary()}"
    assert tripwires in window.today.card.tripwire.text()
    user.answers["file_to_save"] = tmp_path / "brief.pdf"
    window.exports.brief_action.trigger()
    settle(window)
    brief = " ".join(pdf_pages(tmp_path / "brief.pdf"))
    for text in (tripwires, advice.bed_cost.summary(), advice.referrals_summary(), "Weeks short"):
        assert text in brief


def test_the_trade_off_and_the_comparison_are_the_daily_advices_and_follow_it(morning):
    page, run = show(morning, morning.trade_off), morning.planner.solved.plan.run
    (own,) = (point for point in page.trade_off.records() if point["current"])
    assert own["cost"] == run.mean_cost
    assert page.cards[0].chart.markers[0].at[0] == pytest.approx(run.shortage_chance.mean())
    assert show(morning, morning.compare).comparison["optimal"].cost == run.mean_cost
    # The same beds by another way: the hospital is as it was, but its advice need not be.
    request = morning.planner.request
    morning.document.write(lambda season: season.record("2026-01-10", isolation_beds=12))
    assert settle(morning).planner.request == request
    assert morning.compare.is_current and not page.is_current


def test_a_warning_about_later_weeks_is_on_the_plan_page_and_not_on_today(morning):
    morning.document.set_value("limits.max_isolation", 28)
    today, plan = settle(morning).today, show(morning, morning.plan)
    assert "cope, whatever it does" in plan.warnings.text()
    assert "cope" not in today.warnings.text()


def test_the_map_says_that_it_is_not_the_daily_advices(morning):
    assert "only once a week" in show(morning, morning.map).caveat.text()


@pytest.mark.parametrize(("day", "is_old"), [(2, False), (3, True)])
def test_advice_on_old_counts_says_so(open_window, winter, monkeypatch, day, is_old):
    monkeypatch.setattr(clock, "today", lambda: date(2026, 2, day))
    today = settle(open_window(winter)).today
    assert ("This advice is 1 day old" in today.warnings.text()) == is_old
    assert today.card.when.text().startswith("What to do today") != is_old


def test_refresh_reads_the_same_file_again(morning, tmp_path):
    morning.today.card.done_button.click()
    write_counts(tmp_path / "counts.csv", "2026-02-04")
    morning.today.counts.refresh_button.click()
    assert "5 February" in settle(morning).today.card.when.text()
    assert morning.today.counts.day.text() == "05/02/2026"
    (tmp_path / "counts.csv").unlink()
    morning.today.counts.refresh_button.click()
    assert "counts.csv" in settle(morning).error.text()
    assert not morning.today.veil.isVisible()


def test_more_patients_than_beds_is_a_question_with_an_answer(morning, tmp_path):
    rows = [f"{date(2026, 1, 1) + timedelta(n)},{150 + 7 * n % 23},{900 + 11 * n % 17}" for n in range(34)]
    (tmp_path / "counts.csv").write_text("\n".join(["date,admissions,census", *rows]))
    morning.document.write(lambda season: season.add_file(tmp_path / "counts.csv"))
    today = settle(morning).today
    (notice,) = today.doubts.notices
    assert "exceed the hospital" in notice.label.text() and not today.card.questions.isVisible()
    notice.buttons[-1].click()
    assert not settle(morning).today.doubts.isVisible()


def test_a_doubt_is_shown_and_can_be_overruled_for_good(morning, open_window):
    today = enter(morning, admissions=5, census=0)
    (notice,) = today.doubts.notices
    assert "from 11 to 0" in notice.label.text() and "right" not in notice.label.text()
    assert morning.planner.solved.advice.patients_now > 0
    notice.buttons[-1].click()
    assert settle(morning).planner.solved.advice.patients_now == 0
    reopened = settle(open_window()).today
    assert not reopened.doubts.isVisible()
    reopened.counts.distrust_button.click()
    assert settle(reopened.window()).today.doubts.isVisible()


@pytest.mark.parametrize(
    ("counts", "complaint"),
    [
        ({}, "Type a new count first."),
        ({"census": "2.5"}, "“In isolation” must be a whole number"),
        ({"admissions": -1, "census": 20}, "“Admitted” must be a whole number"),
        ({"ordinary_patients": 900}, "200"),
    ],
)
def test_a_bad_count_is_explained_beside_its_box_and_nothing_is_saved(morning, counts, complaint):
    revision = morning.document.season.revision
    problem = enter(morning, **counts).counts.problem.text()
    assert complaint in problem and "_" not in problem
    assert morning.document.season.revision == revision


def test_a_list_typed_after_the_mornings_counts_changes_todays_plan(morning):
    enter(morning, waiting=333)
    assert morning.planner.solved.advice.scenario.waiting_list.patients == 333
    assert morning.planner.solved.advice.day == date(2026, 2, 2)


def test_a_count_typed_against_the_wrong_day_can_be_taken_back(morning):
    type_in(morning.today.counts.day, "02/03/2026")
    today = enter(morning, admissions=5, census=30)
    assert "3 March" in today.card.when.text()
    today.counts.correct(date(2026, 3, 2))
    today.counts.withdraw_button.click()
    assert "2 February" in settle(morning).today.card.when.text()


def test_weekly_counts_can_be_typed_and_growth_follows_them(open_window, winter, tmp_path):
    bedcore.Season.create(tmp_path / "weekly.bedcore", seasonal_hospital())
    window = settle(open_window(tmp_path / "weekly.bedcore"))
    window.today.counts.weekly.click()
    type_in(window.today.counts.day, "11/01/2026")
    for admitted in (7, 11, 16, 40):
        today = enter(window, admissions=admitted, census=admitted)
        assert today.card.action.text().strip() and not today.veil.isVisible()
    history = window.document.season_copy.history
    assert (history.period_days, history.starts[0], len(history)) == (7, date(2026, 1, 5), 4)
    assert today.card.when.text() == "What to do this week, from 2 Feb 2026"
    assert "aily counts" in today.notes.text()
    assert bedcore.arrival_outlook(window.planner.request.scenario).median[0] > 40


def test_the_sheet_is_one_page_with_the_action(morning, user, tmp_path):
    user.answers["file_to_save"] = tmp_path / "sheet.pdf"
    morning.menus.save_sheet.trigger()
    (page,) = pdf_pages(tmp_path / "sheet.pdf")
    assert morning.today.card.action.text() in page
    morning.today.card.print_button.click()
    assert user.asked[-1][0] == "send_to_printer"


def test_the_record_exports_and_leads_back_to_a_days_counts(morning, user, tmp_path):
    edit(morning, "costs.shortage", "500")
    record = show(morning, morning.record)
    assert [(row["was"], row["became"]) for row in record.changes.records] == [("20,000", "500")]
    user.answers["file_to_save"] = tmp_path / "record.csv"
    record.export_button.click()
    assert morning.today.card.action.text() in (tmp_path / "record.csv").read_text("utf-8-sig")
    record.log.activated.emit(record.log.model().index(1, 0))
    assert morning.today.isVisible()
    assert morning.today.counts.day.text() == "01/02/2026"
    assert morning.today.counts.counts.entries["census"].value == record.log.records[1]["census"]


def test_without_named_wards_the_strip_has_the_beds_open_and_refitting(morning):
    refits = [{"beds": 30, "ready": date(2026, 2, 3)}]
    changes = {
        "beds.wards": None,
        "beds.isolation": 42,
        "beds.refitting": refits,
        "limits.max_conversions": 0,
    }
    morning.document.replace_scenario(morning.document.scenario.replace(changes), "No wards")
    assert list(map(str, settle(morning).today.card.strip.tiles)) == [
        "Isolation, 12 beds: Open",
        "Refitting, 30 beds: Ready Tue 3 Feb",
        "Other beds, 158 beds: Ordinary use",
    ]


def test_many_wards_are_put_together_away_from_the_next():
    states = ["open"] * 9 + ["next"] + ["closed"] * 10
    tiles = tiles_of([WardStatus(f"W{n}", 10, state) for n, state in enumerate(states)])
    assert [tile.name for tile in tiles] == ["8 wards", "W8", "W9", "W10", "W11", "W12", "W13", "6 wards"]
    assert sum(tile.beds for tile in tiles) == 200


def test_nothing_is_off_a_1366_by_768_screen_at_a_scale_of_one_and_a_half(morning):
    width, height = 910, 450  # Less the title bar and the task bar.
    morning.resize(width, height)
    for name in PAGES:
        morning.pages.turn_to(name)
        morning.cancel()
        QApplication.processEvents()
        assert (morning.width(), morning.height()) == (width, height)
        area = morning.pages.currentWidget()
        assert isinstance(area, QScrollArea) and area.horizontalScrollBar().maximum() == 0
        for button in filter(QAbstractButton.isVisible, morning.findChildren(QAbstractButton)):
            assert button.mapTo(morning, button.rect().topRight()).x() < width


def test_wards_are_recorded_in_any_order_and_an_earlier_day_late(morning):
    dialog = morning.today.record_deviation()
    dialog.wards["Oak"].click()
    assert dialog.counts.entries["isolation_beds"].value == 40
    dialog.main_button.click()
    assert "40 isolation beds in Side rooms and Oak" in settle(morning).today.card.recorded.text()
    dialog = enter(morning, admissions=2, census=12).record_deviation()
    assert [name for name, box in dialog.wards.items() if box.isChecked()] == ["Side rooms", "Oak"]
    type_in(dialog.day, "01/02/2099")
    dialog.main_button.click()
    assert "has not come yet" in dialog.problem.text()
    type_in(dialog.day, "02/02/2026")
    type_in(dialog.counts.entries["isolation_beds"], "28")
    dialog.main_button.click()
    assert morning.document.season_copy.log[date(2026, 2, 2)]["open_wards"] == ["Side rooms", "Elm"]
    assert settle(morning).planner.solved.advice.scenario.beds.isolation == 28


def test_a_ward_is_made_unavailable_in_its_own_line(morning):
    morning.show_inputs(True)
    lines = "Side rooms, 12, 0 days\nElm, 16, until 04/03/2026\nWard 7, 28; 3 days\nBirch, 40"
    morning.panel.rows["beds.wards"].editor.box.setPlainText(lines)
    wards = settle(morning).document.season.scenario.beds.wards
    assert [(ward.name, ward.days) for ward in wards[::2]] == [("Side rooms", 0), ("Ward 7", 3)]
    assert morning.today.card.strip.tiles[1].status == "Unavailable until 4 Mar"


@pytest.mark.parametrize("is_taken", [False, True])
@pytest.mark.parametrize("is_typed", [False, True])
def test_a_count_dated_after_today_is_taken_only_if_the_user_says(
    morning, user, monkeypatch, tmp_path, is_typed, is_taken
):
    monkeypatch.setattr(clock, "today", lambda: date(2026, 2, 2))
    user.answers["after_today"] = is_taken
    if is_typed:
        type_in(morning.today.counts.day, "04/02/2026")
        enter(morning, admissions=2, census=12)
    else:
        write_counts(tmp_path / "counts.csv", "2026-02-04")
        morning.today.counts.refresh_button.click()
    today = settle(morning).today
    assert user.asked == [("after_today", "Wednesday 4 February 2026")]
    assert morning.document.season_copy.next_day == date(2026, 2, 5 if is_taken else 2 if is_typed else 3)
    assert ("after today" in today.warnings.text()) == is_taken


@pytest.mark.parametrize(("answer", "days"), [("then", [2]), ("today", [5]), ("cancel", [])])
def test_done_on_old_advice_asks_when(morning, user, monkeypatch, answer, days):
    monkeypatch.setattr(clock, "today", lambda: date(2026, 2, 5))
    user.answers["done_when"] = answer
    morning.document.set_value("limits.min_isolation", 28)
    settle(morning).today.card.done_button.click()
    log = settle(morning).document.season_copy.log
    assert [day.day for day, row in log.items() if row["isolation_beds"] is not None] == days
    assert morning.today.card.done_button.isVisible() == (answer != "then")


def test_referrals_alone_leave_the_wards_free_and_each_kind_is_taken_back_alone(morning):
    dialog = morning.today.record_deviation()
    type_in(dialog.day, "30/01/2026")
    type_in(dialog.counts.entries["referrals"], "4")
    dialog.main_button.click()
    season = settle(morning).document.season
    morning.document.write(lambda season: season.record("2026-01-28", open_wards=["Oak"]))
    morning.document.write(lambda season: season.record("2026-01-30", census=9))
    morning.today.counts.correct(date(2026, 1, 30))
    morning.today.counts.withdraw_button.click()
    assert (season.open_beds("2026-02-01"), season.spending().records[0]["referrals"]) == ({"Oak": 28}, 4)
    dialog = settle(morning).today.record_deviation()
    type_in(dialog.day, "30/01/2026")
    dialog.withdraw_button.click()
    assert season.spending().records == []
