#include "bindings/bindings.h"
#include "model/model.h"

namespace bedcore::bindings {

using namespace py::literals;

void bind_model(py::module_& module) {
    module.attr("PEAK_NOT_SEEN") = peak_not_seen;

    py::class_<State>(module, "State")
        .def(py::init<double, double, double, double, double, double, int>(), "isolation_beds"_a,
             "isolation_patients"_a, "ordinary_patients"_a, "waiting"_a, "last_epidemic"_a, "last_elective"_a,
             "peak"_a);

    py::class_<Ward>(module, "Ward")
        .def_static("by_fraction", &Ward::by_fraction, "low"_a, "high"_a)
        .def_static("by_stay", &Ward::by_stay, "stay_days"_a, "period_days"_a);

    py::class_<Stream::Noise>(module, "Noise")
        .def(py::init<std::vector<double>, std::vector<double>>(), "variance"_a, "cv"_a);

    py::class_<Stream>(module, "Stream")
        .def_static("growing", &Stream::growing, "last"_a, "growth"_a, "growth_after_peak"_a, "persistence"_a,
                    "noise"_a, "periods"_a)
        .def_static("following", &Stream::following, "expected"_a, "last"_a, "persistence"_a, "noise"_a);

    py::class_<CostCurve>(module, "CostCurve").def(py::init<double, double>(), "linear"_a, "quadratic"_a);

    py::class_<Costs>(module, "Costs")
        .def(py::init<double, double, double, double, double, double, double, double, CostCurve, CostCurve>(),
             "to_isolation"_a, "to_ordinary"_a, "shortage"_a, "idle_bed"_a, "admission"_a, "diversion"_a,
             "turned_away"_a, "final_waiting"_a, "subsidy"_a, "waiting"_a);

    py::class_<Limits>(module, "Limits")
        .def(py::init<double, double, double, double, double, double, bool>(), "conversion_block"_a,
             "max_conversions"_a, "max_referrals"_a, "min_isolation"_a, "max_isolation"_a, "list_capacity"_a,
             "conversion_delay"_a);

    py::class_<Model>(module, "Model")
        .def(py::init<int, double, int, int, double, State, Ward, Ward, Stream, Stream, Stream, Costs, Limits,
                      std::vector<double>>(),
             "periods"_a, "discount"_a, "first_peak"_a, "last_peak"_a, "beds"_a, "start"_a, "isolation"_a,
             "ordinary"_a, "epidemic"_a, "elective"_a, "emergency"_a, "costs"_a, "limits"_a, "known_census"_a)
        .def("most_isolation_beds", &Model::most_isolation_beds, "ordinary_patients"_a);
}

}  // namespace bedcore::bindings
