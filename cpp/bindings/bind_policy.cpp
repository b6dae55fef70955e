#include "bindings/bindings.h"
#include "solve.h"
#include "solver/decider.h"

namespace bedcore::bindings {
namespace {

using namespace py::literals;

/// Evaluates `cell` for each pair of isolation beds and list length, the rest of the state fixed.
template <std::size_t Count, class Cell>
py::array_t<double> over_plane(const Policy& policy, State state, const std::vector<double>& beds,
                               const std::vector<double>& waiting, Cell cell) {
    py::array_t<double> result({beds.size(), waiting.size(), Count});
    double* out = result.mutable_data();
    {
        const py::gil_scoped_release released;
        Decider decider(policy);
        for (const double isolation_beds : beds) {
            state.isolation_beds = isolation_beds;
            for (const double list : waiting) {
                state.waiting = list;
                for (const double value : cell(decider, state)) *out++ = value;
            }
        }
    }
    return result;
}

py::array_t<double> decide_plane(const Policy& policy, int period, const State& rest,
                                 const std::vector<double>& beds, const std::vector<double>& waiting) {
    return over_plane<4>(policy, rest, beds, waiting, [&](Decider& decider, const State& state) {
        const Decision decision = decider.decide(period, state);
        return std::array{decision.action.isolation_beds, decision.action.referrals, decision.value,
                          decision.outside ? 1.0 : 0.0};
    });
}

py::array_t<double> cost_after_plane(const Policy& policy, int period, const State& rest,
                                     const std::vector<double>& beds, const std::vector<double>& waiting,
                                     double converted, double referred) {
    return over_plane<1>(policy, rest, beds, waiting, [&](Decider& decider, const State& state) {
        return std::array{decider.cost_after(period, state, {state.isolation_beds + converted, referred})};
    });
}

Policy solve_model(const Model& model, const std::string& resolution, bool fixed_beds, double most_bytes,
                   int threads, const py::object& progress) {
    const Resolution named = Resolution::named(resolution);
    try {
        return without_gil(threads, progress, [&](Work& work) {
            return solve(model, fixed_beds ? named.for_fixed_beds() : named, most_bytes, work);
        });
    } catch (const TooLarge& error) {
        py::set_error(py::module_::import("bedcore._core").attr("TooLarge"),
                      py::make_tuple(error.states, error.bytes));
        throw py::error_already_set();
    }
}

}  // namespace

void bind_policy(py::module_& module) {
    const py::exception<TooLarge> too_large(module, "TooLarge");

    py::class_<Policy>(module, "Policy")
        .def_readonly("model", &Policy::model)
        .def_readonly("multiply_adds", &Policy::multiply_adds)
        .def_property_readonly("states", [](const Policy& policy) { return policy.lattice.states(); })
        .def_property_readonly(
            "value", [](const Policy& policy) { return Decider(policy).decide(1, policy.model.start).value; })
        .def_property_readonly("exact", [](const Policy& policy) { return policy.lattice.counts.exact(); })
        .def(
            "axes",
            [](const Policy& policy, int period) {
                const PeriodAxes& axes = policy.lattice.in(period);
                return std::tuple(axes.beds.nodes(), axes.ward.nodes(), axes.list.nodes());
            },
            "period"_a)
        .def(
            "decide",
            [](const Policy& policy, int period, const State& state) {
                const Decision decision = Decider(policy).decide(period, state);
                return std::tuple(decision.action.isolation_beds, decision.action.referrals, decision.value,
                                  decision.outside);
            },
            "period"_a, "state"_a)
        .def("decide_plane", &decide_plane, "period"_a, "state"_a, "beds"_a, "waiting"_a)
        .def("cost_after_plane", &cost_after_plane, "period"_a, "state"_a, "beds"_a, "waiting"_a,
             "converted"_a, "referred"_a);

    module.def("solve", &solve_model, "model"_a, "resolution"_a, "fixed_beds"_a, "most_bytes"_a, "threads"_a,
               "progress"_a);
}

}  // namespace bedcore::bindings
