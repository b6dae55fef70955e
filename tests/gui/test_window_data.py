from datetime import date, timedelta

from app_driver import choose, curves, settle, show, small_hospital, type_in

import bedcore
from bedcore.data import sample_history_path


def importing(window, user, path):
    user.answers["data_to_open"] = path
    dialog = window.import_data()
    dialog.choose_button.click()
    settle(window, dialog)
    return dialog


def test_next_period_moves_the_scenario_on_as_one_undo_step(window):
    facts = {
        "isolation_beds": 30,
        "isolation_patients": 22,
        "ordinary_patients": 85,
        "waiting": 70,
        "epidemic_arrivals": 21,
        "elective_arrivals": 40,
    }
    dialog = window.next_period()
    for name, value in facts.items():
        type_in(dialog.entries[name], str(value))
    dialog.main_button.click()
    assert settle(window).planner.solved.plan.scenario == bedcore.next_period(small_hospital(), **facts)
    assert "9 Nov 2026" in window.plan.when.text()
    assert curves(window.plan.charts["arrivals"])["Observed"] == ([0], [21])
    window.files.undo_action.trigger()
    assert window.document.scenario == small_hospital()


def test_next_period_marks_impossible_figures(window):
    dialog = window.next_period()
    for name, text in (("ordinary_patients", "500"), ("epidemic_arrivals", "x"), ("waiting", "")):
        valid = dialog.entries[name].text()
        type_in(dialog.entries[name], text)
        assert dialog.entries[name].property("faulty")
        assert not dialog.main_button.isEnabled()
        type_in(dialog.entries[name], valid)
        assert dialog.main_button.isEnabled()


def test_an_import_calibrates_as_one_undo_step_and_draws_the_past_before_the_fan(window):
    dialog = window.import_data()
    dialog.sample_button.click()
    settle(window, dialog)
    type_in(dialog.share, "50")
    type_in(dialog.as_of, "15/03/2026")
    assert "synthetic" in dialog.source.text()
    assert "Took the census" in dialog.notes.toPlainText()
    assert "First day: 02/11/2026 → 16/03/2026" in dialog.notes.toPlainText()
    dialog.main_button.click()
    history = bedcore.read_history(sample_history_path())
    calibrated = bedcore.fit(small_hospital(), history, "2026-03-15", 0.5).scenario
    assert settle(window).planner.solved.plan.scenario == calibrated
    drawn = curves(window.plan.charts["arrivals"])
    assert drawn["Synthetic past"] == (list(range(-9, 1)), (history.admissions[:10] / 2).tolist())
    assert drawn["Forecast"][0][0] == 1
    window.files.undo_action.trigger()
    assert window.document.scenario == small_hospital()


def test_the_readers_question_becomes_a_picker_and_a_site_can_be_chosen(window, user, tmp_path):
    days = [date(2026, 1, 5) + timedelta(n) for n in range(42)]
    rows = [f"{day},{site},{size},{size + 1}" for day in days for site, size in (("<b>x", 2), ("=1+1", 5))]
    (path := tmp_path / "sites.csv").write_text("\n".join(["date,site,red,blue", *rows]))
    dialog = importing(window, user, path)
    assert dialog.how.pickers["admissions"].property("faulty")
    assert not dialog.main_button.isEnabled()
    choose(dialog.how.pickers["admissions"], "blue")
    settle(window, dialog)
    choose(dialog.how.sites["site"], "<b>x")
    settle(window, dialog)
    assert dialog.reading.data.admissions.tolist() == [21] * 6
    dialog.replay_button.click()
    assert window.planner.imported.history.admissions.tolist() == [21] * 6
    assert window.document.scenario == small_hospital()


def test_a_forecast_can_be_imported_for_any_stream(window, user, tmp_path):
    rows = [f"{date(2026, 11, 2) + timedelta(7 * n)},{60 + n},{80 + n},{100 + n}" for n in range(4)]
    (path := tmp_path / "forecast.csv").write_text("\n".join(["week starting,q0.05,median,q0.95", *rows]))
    dialog = importing(window, user, path)
    choose(dialog.stream, "emergency")
    dialog.main_button.click()
    fitted = bedcore.fit(small_hospital(), bedcore.read_forecast(path), stream="emergency")
    assert window.document.scenario == fitted.scenario != small_hospital()


def test_an_unreadable_file_is_explained_and_changes_nothing(window, user, tmp_path):
    (path := tmp_path / "letter.csv").write_text("Dear colleague,\nno figures today.\n")
    dialog = importing(window, user, path)
    assert dialog.problem.isVisible()
    assert not dialog.main_button.isEnabled()
    dialog.accept()
    assert not window.document.is_dirty


def test_replay_plots_the_apis_replay_of_the_synthetic_sample(window):
    page = show(window, window.replay)
    page.sample_button.click()
    settle(window)
    choose(page.first, date(2026, 3, 2))
    choose(page.length, 3)
    settle(window)
    replay = bedcore.replay(small_hospital(), bedcore.read_history(sample_history_path()), "2026-03-02", 3)
    assert "synthetic" in page.source.text()
    assert {row["policy"]: row["cost"] for row in page.table.records} == replay.cost
    drawn = curves(page.cards[0])
    for label, name in (("This plan", "optimal_beds"), ("Patients", "census")):
        assert drawn[label][1] == [record[name] for record in replay.period_records()]
