from app_driver import choose, seasonal_hospital, settle, type_in
from nearby_counts import DAYS, NEARBY, OWN, PHRASE, write_report

import bedcore
from bedcore_gui.document import settings


def test_a_files_other_sites_are_ticked_remembered_and_can_give_way_to_typed_counts(open_window, tmp_path):
    settings().setValue("resolution", "draft")
    season = bedcore.Season.create(tmp_path / "winter.bedcore", seasonal_hospital())
    window = settle(open_window(season.path))
    dialog = window.seasons.import_data()
    dialog.data.open_file(report := write_report(tmp_path / "report.csv", 41))
    settle(window, dialog)
    assert not dialog.data.nearby.isVisible()
    choose(dialog.data.how.sites["site"], "Own")
    settle(window, dialog)
    assert " ".join(dialog.data.nearby.text().split()) == "Also learn from the 2 other sites in this file"
    dialog.main_button.click()
    settle(window)
    write_report(report)
    counts, typed = window.today.counts, window.today.counts.counts.entries["neighbours"]
    counts.refresh_button.click()
    assert settle(window).today.card.reason.text().endswith(f" {PHRASE}.")
    assert (season.history, season.neighbours, window.planner.imported.neighbours) == (OWN, NEARBY, NEARBY)
    assert not typed.isVisible()

    dialog = window.seasons.import_data()
    settle(window, dialog)
    dialog.data.nearby.click()
    dialog.main_button.click()
    assert PHRASE not in settle(window).today.card.reason.text()
    season.record(DAYS[0], neighbours=40)
    window.document.reread()
    assert typed.isVisible()
    type_in(typed, "412")
    counts.save_button.click()
    assert season.neighbours == bedcore.History([DAYS[0], season.next_day], None, [40, 412], 1)
