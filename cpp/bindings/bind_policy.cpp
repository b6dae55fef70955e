#include <array>
#include <tuple>

#include "bindings/bindings.h"
#include "solve.h"
#include "solver/decider.h"

namespace bedcore::bindings {
namespace {

using namespace py::literals;

/// Beds, ordinary patients and list lengths for each period: plain lists, so that Python can pickle them.
using VisitLists = std::vector<std::array<std::vector<double>, 3>>;

/// Evaluates `cell` for each row of `table`: a state's fields in order, then `Extra` more.
template <int Extra, std::size_t Count, class Cell>
py::array_t<double> for_states(const Policy& policy, const Doubles& table, Cell cell) {
    if (table.ndim() != 2 || table.shape(1) != state_fields + Extra)
        throw std::invalid_argument("the states have the wrong shape");
    const py::ssize_t rows = table.shape(0);
    py::array_t<double> result({rows, static_cast<py::ssize_t>(Count)});
    double* out = result.mutable_data();
    const double* row = table.data();
    {
        const py::gil_scoped_release released;
        Decider decider(policy);
        for (py::ssize_t i = 0; i < rows; ++i, row += state_fields + Extra) {
            for (const double value : cell(decider, state_from(row), row + state_fields)) *out++ = value;
        }
    }
    return result;
}

py::array_t<double> decide(const Policy& policy, int period, const Doubles& states) {
    return for_states<1, 4>(policy, states, [&](Decider& decider, const State& state, const double* beds) {
        const Decision decision =
            decider.decide(period, state, std::isnan(*beds) ? std::nullopt : std::optional(*beds));
        return std::array{decision.action.isolation_beds, decision.action.referrals, decision.value,
                          decision.outside ? 1.0 : 0.0};
    });
}

py::array_t<double> cost_after(const Policy& policy, int period, const Doubles& states) {
    return for_states<2, 1>(policy, states, [&](Decider& decider, const State& state, const double* action) {
        return std::array{decider.cost_after(period, state, {action[0], action[1]})};
    });
}

VisitLists list_visits(const Policy& policy, int threads) {
    VisitLists lists;
    for (const Visits& visits :
         without_gil(threads, py::none(), [&](Work& work) { return visits_of(policy, work); }))
        lists.push_back({visits.beds, visits.ward, visits.list});
    return lists;
}

Policy solve_model(const Model& model, const std::string& resolution, bool fixed_beds,
                   const VisitLists& lists, double most_bytes, int threads, const py::object& progress) {
    const Resolution named = Resolution::named(resolution);
    std::vector<Visits> visits;
    for (const auto& [beds, ward, list] : lists) visits.push_back({beds, ward, list});
    if (!visits.empty() && count_of(visits) != model.periods)
        throw std::invalid_argument("the visits have another horizon");
    try {
        return without_gil(threads, progress, [&](Work& work) {
            return solve(model, fixed_beds ? named.for_fixed_beds() : named, most_bytes, work, visits);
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
        .def_property_readonly("exact", [](const Policy& policy) { return policy.lattice.counts.exact(); })
        .def(
            "axes",
            [](const Policy& policy, int period) {
                const PeriodAxes& axes = policy.lattice.in(period);
                return std::tuple(axes.beds.nodes(), axes.ward.nodes(), axes.list.nodes());
            },
            "period"_a)
        .def("decide", &decide, "period"_a, "states"_a)
        .def("cost_after", &cost_after, "period"_a, "states"_a)
        .def("visits", &list_visits, "threads"_a);

    module.def("solve", &solve_model, "model"_a, "resolution"_a, "fixed_beds"_a, "visits"_a, "most_bytes"_a,
               "threads"_a, "progress"_a);
}

}  // namespace bedcore::bindings
