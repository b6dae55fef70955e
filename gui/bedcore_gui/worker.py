"""Long work, off the window's thread."""

import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from bedcore import Cancelled, InputError, TooLargeError
from bedcore.support.options import Progress
from bedcore_gui.option_words import plain

Result = TypeVar("Result")


class _Job:
    def __init__(self, label: str, deliver: Callable[[Any], object]) -> None:
        self.label, self.deliver = label, deliver
        self.done, self.cancelled = 0.0, False
        self.future: Future[Any] = Future()

    def progress(self, done: float) -> None:
        if self.cancelled:
            raise Cancelled
        self.done = done


class Worker(QObject):
    """Runs one job at a time. A new job cancels the last, whose result is then never delivered.

    The thread touches nothing of Qt's: the window's thread polls it. `error` is the last job's, or "".
    """

    changed = Signal()
    """A job started or ended."""
    advanced = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.error = ""
        self._job: _Job | None = None
        self._closed = False
        self._thread = ThreadPoolExecutor(1, "bedcore-worker")
        self._timer = QTimer(self, interval=10)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._job is not None

    @property
    def label(self) -> str:
        return self._job.label if self._job else ""

    @property
    def done(self) -> float:
        return self._job.done if self._job else 0.0

    def start(
        self, label: str, work: Callable[[Progress], Result], deliver: Callable[[Result], object]
    ) -> None:
        """Call `work(progress)` on the thread, then `deliver(result)` here."""
        if self._closed:
            return
        self._drop()
        self._job = job = _Job(label, deliver)
        job.future = self._thread.submit(work, job.progress)
        self._timer.start()
        self.changed.emit()

    def attempt(self, work: Callable[[], object]) -> bool:
        """Do short work here and now. If a file or the user is at fault, that becomes the `error`."""
        self.error = ""
        try:
            work()
        except (InputError, OSError) as error:
            self.error = explained(error)
        self.changed.emit()
        return not self.error

    def cancel(self) -> None:
        """Stop the job, if there is one, and forget any error."""
        if self._job or self.error:
            self._drop()
            self.changed.emit()

    def close(self, *, wait: bool = True) -> None:
        self._closed = True
        self._drop()
        self._thread.shutdown(wait)

    def _drop(self) -> None:
        if self._job:
            self._job.cancelled = True
            self._job.future.cancel()
        self._job, self.error = None, ""
        self._timer.stop()

    def _poll(self) -> None:
        job = self._job
        if job is None or not job.future.done():
            self.advanced.emit()
            return
        self._drop()
        if (error := job.future.exception()) is None:
            job.deliver(job.future.result())
        else:
            self.error = explained(error)
        self.changed.emit()


def explained(error: BaseException) -> str:
    if isinstance(error, TooLargeError | MemoryError):
        return (
            "This needs more memory than the computer has. "
            "Choose less Detail, at the bottom right, or plan less far ahead."
        )
    if isinstance(error, InputError):
        return plain(error.text)
    if isinstance(error, OSError) and error.filename:
        return f"“{error.filename}” could not be saved: {error.strerror}. Try another folder."
    traceback.print_exception(error)
    return f"Something went wrong inside bedcore ({type(error).__name__}: {error})."
