#include "bindings/bindings.h"
#include "simulation/simulation.h"

namespace bedcore::bindings {
namespace {

using namespace py::literals;

/// A read-only view that keeps `owner` alive.
template <class Value>
py::array view(const Value* data, const std::vector<py::ssize_t>& shape, std::vector<py::ssize_t> strides,
               const py::object& owner) {
    for (py::ssize_t& stride : strides) stride *= sizeof(Value);
    py::array_t<Value> array(shape, strides, data, owner);
    array.attr("setflags")("write"_a = false);
    return std::move(array);
}

py::array by_path(const PathTable& table, const Futures& futures, const py::object& owner) {
    return view(table.data(), {futures.paths, futures.periods}, {1, futures.paths}, owner);
}

py::dict future_counts(const py::object& self) {
    const auto& futures = self.cast<const Futures&>();
    return py::dict("isolation_patients"_a = by_path(futures.isolation_patients, futures, self),
                    "epidemic_arrivals"_a = by_path(futures.epidemic, futures, self),
                    "elective_arrivals"_a = by_path(futures.elective, futures, self),
                    "emergency_arrivals"_a = by_path(futures.emergency, futures, self));
}

py::dict simulated_counts(const py::object& self) {
    const auto& simulation = self.cast<const Simulation&>();
    py::dict result;
    for (int i = 0; i < simulation.kept_counts(); ++i) {
        result[Simulation::count_names[i]] = by_path(simulation.counts(i), simulation.futures(), self);
    }
    return result;
}

py::dict simulated_costs(const py::object& self) {
    const auto& simulation = self.cast<const Simulation&>();
    const int parts = count_of(Simulation::cost_names);
    py::dict result;
    for (int i = 0; i < parts; ++i) {
        result[Simulation::cost_names[i]] =
            view(&simulation.costs()[0][i], {simulation.futures().paths}, {parts}, self);
    }
    return result;
}

template <class Rule, void (Simulation::*Follow)(const Rule&, Work&)>
void follow(Simulation& simulation, const Rule& rule, int threads, const py::object& progress) {
    without_gil(threads, progress, [&](Work& work) { (simulation.*Follow)(rule, work); });
}

}  // namespace

void bind_simulation(py::module_& module) {
    py::class_<Futures, std::shared_ptr<Futures>>(module, "Futures")
        .def(py::init([](const Model& model, int paths, std::uint64_t seed, bool for_tuning, int threads,
                         const py::object& progress) {
                 return without_gil(threads, progress, [&](Work& work) {
                     return draw_futures(model, paths, seed, for_tuning ? Purpose::tuning : Purpose::results,
                                         work);
                 });
             }),
             "model"_a, "paths"_a, "seed"_a, "for_tuning"_a, "threads"_a, "progress"_a)
        .def_readonly("seed", &Futures::seed)
        .def_property_readonly("counts", &future_counts)
        .def_property_readonly("peak", [](const py::object& self) {
            const auto& futures = self.cast<const Futures&>();
            return view(futures.peak.data(), {futures.paths}, {1}, self);
        });

    py::class_<RuleOfThumb>(module, "RuleOfThumb")
        .def(py::init<double, double, double>(), "beds_per_patient"_a, "spare_beds"_a, "longest_list"_a);

    py::class_<Simulation>(module, "Simulation")
        .def(py::init<Model, std::shared_ptr<Futures>, bool>(), "model"_a, "futures"_a, "keep_counts"_a)
        .def("follow", &follow<Policy, &Simulation::follow>, "rule"_a, "threads"_a, "progress"_a)
        .def("follow", &follow<RuleOfThumb, &Simulation::follow>, "rule"_a, "threads"_a, "progress"_a)
        .def("follow_fresh_plan", &follow<Policy, &Simulation::follow_fresh_plan>, "policy"_a, "threads"_a,
             "progress"_a)
        .def_property_readonly("counts", &simulated_counts)
        .def_property_readonly("costs", &simulated_costs)
        .def_property_readonly("outside_share", &Simulation::outside_share);
}

}  // namespace bedcore::bindings
