#include "bindings/bindings.h"
#include "model/model.h"

namespace bedcore::bindings {
namespace {

using namespace py::literals;

void bind_parts(py::module_& module) {
    py::class_<State>(module, "State")
        .def(py::init<double, double, double, double, double, double, int, double>(), "isolation_beds"_a,
             "isolation_patients"_a, "ordinary_patients"_a, "waiting"_a, "last_epidemic"_a, "last_elective"_a,
             "peak"_a, "subsidy_spent"_a);

    py::class_<BedSteps>(module, "BedSteps")
        .def(py::init<double, std::vector<double>>(), "block"_a, "ward_totals"_a);

    py::class_<Ward>(module, "Ward")
        .def_static("by_fraction", &Ward::by_fraction, "low"_a, "high"_a)
        .def_static("by_stay", &Ward::by_stay, "stay_days"_a, "period_days"_a);

    py::class_<Stream::Noise>(module, "Noise")
        .def(py::init<PerPeriod, PerPeriod, PerPeriod>(), "variance"_a, "cv"_a, "skew"_a);

    py::class_<Stream>(module, "Stream")
        .def_static("growing", &Stream::growing, "last"_a, "growth"_a, "growth_after_peak"_a, "persistence"_a,
                    "noise"_a, "periods"_a)
        .def_static("following", &Stream::following, "expected"_a, "last"_a, "persistence"_a, "noise"_a)
        .def(
            "moments",
            [](const Stream& stream, int period, double last, int peak) {
                const Moments moments = stream.moments(period, last, peak);
                return std::pair(moments.mean, moments.variance);
            },
            "period"_a, "last"_a, "peak"_a);

    py::class_<Census>(module, "Census")
        .def(py::init<PerPeriod, PerPeriod, PerPeriod, PerPeriod>(), "factor"_a, "cv"_a, "skew"_a, "swing"_a);

    py::class_<Refit>(module, "Refit").def(py::init<double, int>(), "beds"_a, "ready"_a);

    py::class_<Days>(module, "Days")
        .def(py::init<int, int, std::vector<Refit>>(), "count"_a, "conversion_days"_a, "refits"_a);

    py::class_<CostCurve>(module, "CostCurve")
        .def(py::init<double, double>(), "linear"_a, "quadratic"_a)
        .def("__call__", py::vectorize(&CostCurve::operator()), "count"_a);

    py::class_<Costs>(module, "Costs")
        .def(py::init<double, double, double, double, double, double, double, double, CostCurve, CostCurve,
                      double>(),
             "to_isolation"_a, "to_ordinary"_a, "shortage"_a, "idle_bed"_a, "admission"_a, "diversion"_a,
             "turned_away"_a, "final_waiting"_a, "subsidy"_a, "waiting"_a, "budget_price"_a);

    py::class_<Limits>(module, "Limits")
        .def(py::init<double, double, double, double, double, double, PerPeriod, PerPeriod, PerPeriod>(),
             "max_conversions"_a, "min_isolation"_a, "max_isolation"_a, "list_capacity"_a, "max_occupancy"_a,
             "subsidy_budget"_a, "max_referrals"_a, "max_electives"_a, "available_beds"_a);
}

std::vector<double> usable_beds(const Model& model, int period, double before, double after) {
    std::vector<double> by_day;
    for (const Spell& spell : model.days.spells(period))
        by_day.resize(spell.last_day, spell.usable_beds(before, after));
    return by_day;
}

double nearest_allowed(const Model* model, double wanted, double beds, double isolation_patients,
                       double ordinary_patients, int period) {
    return model->nearest_allowed_beds(period, {beds, isolation_patients, ordinary_patients}, wanted);
}

std::vector<double> possible_beds(const Model& model, double from) {
    return model.steps.within({0, model.beds}, from);
}

std::vector<double> wanted_beds(const Model& model) {
    return model.steps.within(model.wanted_beds(), model.start.isolation_beds);
}

}  // namespace

void bind_model(py::module_& module) {
    module.attr("PEAK_NOT_SEEN") = peak_not_seen;
    bind_parts(module);
    py::class_<Model>(module, "Model")
        .def(py::init<int, double, int, int, double, BedSteps, State, Ward, Ward, bool, double, Stream,
                      Stream, Stream, Census, Days, Costs, Limits>(),
             "periods"_a, "discount"_a, "first_peak"_a, "last_peak"_a, "beds"_a, "steps"_a, "start"_a,
             "isolation"_a, "ordinary"_a, "overflow"_a, "elective_weight"_a, "epidemic"_a, "elective"_a,
             "emergency"_a, "census"_a, "days"_a, "costs"_a, "limits"_a)
        .def("most_isolation_beds", py::vectorize(&Model::most_isolation_beds), "ordinary_patients"_a)
        .def("possible_beds", &possible_beds, "start"_a)
        .def("wanted_beds", &wanted_beds)
        .def(
            "allowed_beds",
            [](const Model& model, const State& state) {
                return model.steps.within(model.allowed_beds(1, state), state.isolation_beds);
            },
            "state"_a)
        .def("nearest_allowed", py::vectorize(&nearest_allowed), "wanted"_a, "beds"_a, "isolation_patients"_a,
             "ordinary_patients"_a, "period"_a)
        .def("usable_beds", &usable_beds, "period"_a, "before"_a, "after"_a)
        .def("subsidy_in", &Model::subsidy_in, "period"_a);
}

}  // namespace bedcore::bindings
