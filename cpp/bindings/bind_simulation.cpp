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

py::array daily_patients(const py::object& self) {
    const auto& futures = self.cast<const Futures&>();
    return view(futures.by_day().data(), {futures.paths, futures.periods, futures.days},
                {1, py::ssize_t{futures.paths} * futures.days, futures.paths}, self);
}

py::dict simulated_counts(const py::object& self) {
    const auto& simulation = self.cast<const Simulation&>();
    py::dict result;
    for (const Named<Counts>& count : count_names) {
        if (const PathTable* table = simulation.table_of(count.member))
            result[count.name] = by_path(*table, simulation.futures(), self);
    }
    return result;
}

py::dict simulated_costs(const py::object& self) {
    const auto& simulation = self.cast<const Simulation&>();
    py::dict result;
    for (const Named<CostParts>& part : cost_names) {
        result[part.name] = view(&(simulation.costs().front().*part.member), {simulation.futures().paths},
                                 {sizeof(CostParts) / sizeof(double)}, self);
    }
    return result;
}

py::array_t<double> states(const Simulation& simulation) {
    py::array_t<double> result({simulation.futures().paths, state_fields});
    double* out = result.mutable_data();
    for (const State& state : simulation.states()) {
        for (const double value : row_of(state)) *out++ = value;
    }
    return result;
}

void follow_policy(Simulation& simulation, const Policy& policy, std::optional<double> first_beds,
                   int threads, const py::object& progress) {
    without_gil(threads, progress, [&](Work& work) { simulation.follow(policy, first_beds, work); });
}

void follow_rule(Simulation& simulation, const RuleOfThumb& rule, int threads, const py::object& progress) {
    without_gil(threads, progress, [&](Work& work) { simulation.follow(rule, work); });
}

template <void (Simulation::*Step)(const std::vector<Action>&, Work&)>
void step(Simulation& simulation, const Doubles& beds, const Doubles& referrals, int threads) {
    std::vector<Action> wanted(std::min(beds.size(), referrals.size()));
    for (std::size_t i = 0; i < wanted.size(); ++i) wanted[i] = {beds.data()[i], referrals.data()[i]};
    without_gil(threads, py::none(), [&](Work& work) { (simulation.*Step)(wanted, work); });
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
        .def_property_readonly("daily_patients", &daily_patients)
        .def_property_readonly("peak", [](const py::object& self) {
            const auto& futures = self.cast<const Futures&>();
            return view(futures.peak.data(), {futures.paths}, {1}, self);
        });

    py::class_<RuleOfThumb>(module, "RuleOfThumb")
        .def(py::init<double, double, double, double>(), "beds_per_patient"_a, "spare_beds"_a,
             "longest_list"_a, "most_referrals"_a);

    py::class_<Simulation>(module, "Simulation")
        .def(py::init<Model, std::shared_ptr<Futures>, bool>(), "model"_a, "futures"_a, "keep_counts"_a)
        .def("follow_policy", &follow_policy, "policy"_a, "first_beds"_a, "threads"_a, "progress"_a)
        .def("follow_rule", &follow_rule, "rule"_a, "threads"_a, "progress"_a)
        .def("step", &step<&Simulation::step>, "beds"_a, "referrals"_a, "threads"_a)
        .def("step_regardless", &step<&Simulation::step_regardless>, "beds"_a, "referrals"_a, "threads"_a)
        .def_property_readonly("states", &states)
        .def_property_readonly("counts", &simulated_counts)
        .def_property_readonly("costs", &simulated_costs)
        .def_property_readonly("adjusted_share", &Simulation::adjusted_share)
        .def_property_readonly("outside_share", &Simulation::outside_share);
}

}  // namespace bedcore::bindings
