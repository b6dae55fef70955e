#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <array>

#include "model/model.h"
#include "support/work.h"

namespace bedcore::bindings {

namespace py = pybind11;

void bind_daily(py::module_& module);
void bind_forecast(py::module_& module);
void bind_model(py::module_& module);
void bind_ordinary(py::module_& module);
void bind_policy(py::module_& module);
void bind_simulation(py::module_& module);

using Doubles = py::array_t<double, py::array::c_style | py::array::forcecast>;

/// In an array, a state is a row of its fields, in order.
constexpr int state_fields = 8;

inline State state_from(const double* row) {
    return {row[0], row[1], row[2], row[3], row[4], row[5], static_cast<int>(row[6]), row[7]};
}

inline std::array<double, state_fields> row_of(const State& state) {
    return {
        state.isolation_beds, state.isolation_patients, state.ordinary_patients,         state.waiting,
        state.last_epidemic,  state.last_elective,      static_cast<double>(state.peak), state.subsidy_spent};
}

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
