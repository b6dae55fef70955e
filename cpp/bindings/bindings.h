#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "support/work.h"

namespace bedcore::bindings {

namespace py = pybind11;

void bind_daily(py::module_& module);
void bind_model(py::module_& module);
void bind_policy(py::module_& module);
void bind_simulation(py::module_& module);

/// Runs job(work) without the GIL, taking it back only to report progress and to notice Ctrl-C.
template <class Job>
auto without_gil(int threads, const py::object& progress, Job job) {
    Work work(threads, [&progress](double fraction) {
        const py::gil_scoped_acquire gil;
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        if (!progress.is_none()) progress(fraction);
    });
    const py::gil_scoped_release released;
    return job(work);
}

}  // namespace bedcore::bindings
