from datetime import date, timedelta

import pytest
from app_driver import choose, curves, settle, show, small_hospital, type_in, write_counts
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest

import bedcore
from bedcore.data import sample_history_path
from bedcore_gui.dialogs.reading_form import ADD_UP


def importing(window, user, path):
    user.answers["data_to_open"] = path
    dialog = window.seasons.import_data()
    dialog.data.choose_button.click()
    settle(window, dialog)
    return dialog


def test_an_import_calibrates_as_one_undo_step_and_draws_the_past_before_the_fan(window):
    dialog = window.seasons.import_data()
    dialog.data.sample_button.click()
    settle(window, dialog)
    type_in(dialog.data.share, "50")
    type_in(dialog.data.as_of, "15/03/2026")
    assert "synthetic" in dialog.data.source.text()
    assert "Took the census" in dialog.data.notes.toPlainText()
    assert "First day: 02/11/2026 → 16/03/2026" in dialog.data.notes.toPlainText()
    dialog.main_button.click()
    history, days = (bedcore.read_history(sample_history_path(), period_days=n) for n in (7, 1))
    calibrated = bedcore.fit(small_hospital(), days, "2026-03-15", 0.5).scenario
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
    assert dialog.data.how.pickers["admissions"].property("faulty")
    assert not dialog.main_button.isEnabled()
    choose(dialog.data.how.pickers["admissions"], "blue")
    settle(window, dialog)
    choose(dialog.data.how.sites["site"], "<b>x")
    settle(window, dialog)
    assert dialog.data.choice.data.admissions.tolist() == [3] * 42
    dialog.replay_button.click()
    assert window.planner.imported.history.admissions.tolist() == [3] * 42
    assert window.document.scenario == small_hospital()


def test_a_forecast_can_be_imported_for_any_stream(window, user, tmp_path):
    rows = [f"{date(2026, 11, 2) + timedelta(7 * n)},{60 + n},{80 + n},{100 + n}" for n in range(4)]
    (path := tmp_path / "forecast.csv").write_text("\n".join(["week starting,q0.05,median,q0.95", *rows]))
    dialog = importing(window, user, path)
    choose(dialog.data.stream, "emergency")
    dialog.main_button.click()
    fitted = bedcore.fit(small_hospital(), bedcore.read_forecast(path), stream="emergency")
    assert window.document.scenario == fitted.scenario != small_hospital()


def test_an_unreadable_file_is_explained_and_changes_nothing(window, user, tmp_path):
    (path := tmp_path / "letter.csv").write_text("Dear colleague,\nno figures today.\n")
    dialog = importing(window, user, path)
    assert dialog.data.problem.isVisible()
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
    days = bedcore.read_history(sample_history_path(), period_days=1)
    replay = bedcore.replay(small_hospital(), days, "2026-03-02", 3)
    assert "synthetic" in page.source.text()
    assert {row["policy"]: row["cost"] for row in page.table.records} == replay.cost
    assert all(row["description"] in page.approaches.text() for row in replay.records())
    choose(page.rival, "best_static")
    drawn = curves(page.cards[0])
    for label, name in (("This plan", "optimal_beds"), ("Patients", "census")):
        assert drawn[label][1] == [record[name] for record in replay.day_records()]
    assert drawn[page.rival.currentText()][1] == [
        record["best_static_beds"] for record in replay.day_records()
    ]


@pytest.fixture
def many_sites(tmp_path):
    days = [date(2020, 10, 19) + timedelta(n) for n in range(42)]
    sites = {f"Hospital {name}": size for size, name in enumerate("ABCDEFGHIJKLMNO", 1)} | {"St Mary’s": 20}
    rows = [f"{day},{site},{size}" for day in days for site, size in sites.items()]
    (path := tmp_path / "sites.csv").write_text("\n".join(["date,site,admissions", *rows]), encoding="utf-8")
    return path


def test_sites_are_added_up_only_when_the_user_says_so(window, user, many_sites):
    dialog = importing(window, user, many_sites)
    assert dialog.data.how.sites["site"].property("faulty")
    assert not dialog.main_button.isEnabled()
    choose(dialog.data.how.sites["site"], ADD_UP)
    settle(window, dialog)
    assert set(dialog.data.choice.data.admissions) == {140}


def test_a_long_list_of_sites_is_searched_and_the_preview_follows(window, user, many_sites):
    dialog = importing(window, user, many_sites)
    picker = dialog.data.how.sites["site"]
    picker.setFocus()
    QTest.keyClicks(picker, "mary")
    matches = picker.completer().popup()
    assert matches.model().rowCount() == 1
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(matches, key)
    settle(window, dialog)
    assert {row["site"] for row in dialog.data.table.records} == {"St Mary’s"}
    assert "Hospital A" in picker.values


@pytest.mark.parametrize("locale", ["C", "en_US", "de_DE"])
def test_the_last_day_to_use_is_read_in_any_locale_if_it_can_mean_only_one(window, user, many_sites, locale):
    QLocale.setDefault(QLocale(locale))
    dialog = importing(window, user, many_sites)
    choose(dialog.data.how.sites["site"], "Hospital C")
    settle(window, dialog)
    type_in(dialog.data.as_of, "22/11/2020")
    assert dialog.data.choice.calibration.scenario.horizon.start == date(2020, 11, 23)
    type_in(dialog.data.as_of, "soon")
    assert "“Up to”" in dialog.data.problem.text()
    assert not dialog.main_button.isEnabled()


def test_a_doubt_is_shown_in_the_apps_words_and_can_be_overruled(window, user, tmp_path):
    rows = [f"{date(2026, 1, 5) + timedelta(n)},{(20 + n % 3) * (n < 39)}" for n in range(42)]
    (path := tmp_path / "zeros.csv").write_text("\n".join(["date,admissions", *rows]))
    dialog = importing(window, user, path)
    doubted = dialog.data.choice.calibration.mean
    assert "“These counts are right”" in dialog.data.problem.text()
    assert "trust=" not in dialog.data.problem.text()
    dialog.data.trust.click()
    settle(window, dialog)
    assert dialog.data.choice.calibration.mean < 0.8 * doubted
    assert dialog.data.choice.options["trust"]


def test_a_header_that_is_not_plain_is_asked_about_and_the_answer_is_read_back(window, user, tmp_path):
    rows = [f"{date(2026, 1, 5) + timedelta(n)},{6 + n % 4}" for n in range(42)]
    (path := tmp_path / "flu.csv").write_text("\n".join(["date,Hospitalizations", *rows]))
    dialog = importing(window, user, path)
    meaning = dialog.data.how.pickers["meaning"]
    assert [meaning.itemText(at) for at in (1, 2)] == ["New admissions", "Patients in beds"]
    assert not dialog.main_button.isEnabled()
    choose(meaning, meaning.values[2])
    settle(window, dialog)
    assert dialog.data.read_back.text() == "Hospitalizations: 7 patients on Sun 15 Feb"
    assert dialog.main_button.isEnabled()


def test_a_second_column_can_be_added_to_the_first(window, user, tmp_path):
    rows = [f"{date(2026, 1, 5) + timedelta(n)},2,1" for n in range(42)]
    (path := tmp_path / "flu.csv").write_text("\n".join(["date,adult admissions,child admissions", *rows]))
    dialog = importing(window, user, path)
    for picker, column in (("admissions", "adult admissions"), ("admissions+1", "child admissions")):
        choose(dialog.data.how.pickers[picker], column)
        settle(window, dialog)
    assert dialog.data.choice.data.admissions.tolist() == [3] * 42


def test_refresh_takes_a_changed_file_only_at_the_users_word(morning, user, winter):
    path = write_counts(winter.with_name("counts.csv"), "2026-02-03")
    path.write_text(path.read_text().replace("admissions", "flu new", 1))
    for answer, last_day in (("cancel", date(2026, 2, 1)), ("accept", date(2026, 2, 3))):
        user.answers["file_changed"] = answer
        morning.seasons.refresh()
        settle(morning)
        assert "flu new" in user.asked[-1][2]
        assert bedcore.Season.open(winter).history.starts[-1] == last_day


def test_counts_that_would_replace_the_seasons_are_taken_only_at_the_users_word(morning, user, winter):
    rows = [f"{date(2026, 1, 20) + timedelta(n)},{n % 2},{1 + n % 3}" for n in range(15)]
    (path := winter.with_name("rsv.csv")).write_text("\n".join(["date,admissions,census", *rows]))
    for answer, last_day in ((False, date(2026, 2, 1)), (True, date(2026, 2, 3))):
        user.answers["replace_counts"] = answer
        importing(morning, user, path).main_button.click()
        settle(morning)
        assert "past counts" in user.asked[-1][2]
        assert bedcore.Season.open(winter).history.starts[-1] == last_day
    assert "Added 2 days" in morning.today.counts.added.text()


def test_a_nations_total_is_not_taken_for_the_hospital_and_the_later_choice_of_site_stands(
    window, user, tmp_path
):
    sites = {"-,England": 9, "RA1,North": 2, "RB2,South": 3, "RC3,East": 4}
    rows = [
        f"{date(2026, 1, 5) + timedelta(n)},{site},{new}" for n in range(42) for site, new in sites.items()
    ]
    (path := tmp_path / "flu.csv").write_text("\n".join(["date,code,name,admissions", *rows]))
    dialog = importing(window, user, path)
    assert dialog.data.how.asked is dialog.data.how.sites["name"] and not dialog.main_button.isEnabled()
    for column, site in (("name", "North"), ("code", "RB2")):
        choose(dialog.data.how.sites[column], site)
        settle(window, dialog)
    assert dialog.data.choice.options["where"] == {"code": "RB2"}
