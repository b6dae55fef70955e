"""The foot of the window: what is being worked out, how far it has got, and in what detail."""

from collections.abc import Callable

from PySide6.QtWidgets import QProgressBar, QWidget

from bedcore_gui import words
from bedcore_gui.planner import Planner
from bedcore_gui.widgets import Picker, button, caption, row
from bedcore_gui.worker import Worker

_ABOUT_DETAIL = (
    "<p>More detail finds a slightly better plan, and takes longer. Standard suits most hospitals; "
    "Exact is possible only for small ones.</p>"
)


class Status(QWidget):
    def __init__(self, planner: Planner, cancel: Callable[[], object], retry: Callable[[], object]) -> None:
        super().__init__()
        self._planner = planner
        self.workers: list[Worker] = []
        self.text = caption(role="muted")
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedSize(140, 6)
        self.cancel_button = button("Cancel", cancel, tip="Stop working (Esc)")
        self.retry_button = button("Plan Again", retry, "primary", "Work out this page again (F5)")
        self.detail = Picker("Detail", [(label, name) for name, label in words.DETAILS.items()], letters=7)
        self.detail.select(planner.resolution)
        self.detail.setToolTip(_ABOUT_DETAIL)
        self.detail.activated.connect(self._choose_detail)
        label = caption("  &Detail", buddy=self.detail)
        self.setLayout(
            row(None, self.text, self.progress, self.cancel_button, self.retry_button, label, self.detail)
        )
        self.setFixedHeight(self.cancel_button.sizeHint().height())
        self.watch(planner.worker)

    def watch(self, worker: Worker) -> None:
        self.workers.append(worker)
        worker.advanced.connect(self._advance)

    def refresh(self, *, page_is_stale: bool) -> None:
        planner, worker = self._planner, self._working()
        busy, solved = worker is not None or planner.busy, planner.current
        if busy:
            text = f"{worker.label if worker else 'Planning'}…"
        elif solved is None:
            text = "The plan is out of date"
        elif not planner.is_final:
            text = f"Stopped: this plan is in {solved.request.resolution} detail"
        else:
            text = f"Up to date · {words.count(solved.request.paths)} simulated futures"
        self.text.setText(text)
        self.progress.setVisible(busy)
        self.cancel_button.setVisible(busy)
        stalled = page_is_stale or not planner.is_final
        self.retry_button.setVisible(stalled and not busy and not planner.document.problems)
        self.detail.select(planner.resolution)
        self._advance()

    def _working(self) -> Worker | None:
        return next((worker for worker in self.workers if worker.busy), None)

    def _advance(self) -> None:
        self.progress.setValue(int(100 * worker.done) if (worker := self._working()) else 0)

    def _choose_detail(self) -> None:
        self._planner.set_resolution(str(self.detail.value))
