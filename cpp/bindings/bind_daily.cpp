#include "bindings/bindings.h"
#include "daily/following.h"

namespace bedcore::bindings {
namespace {

using namespace py::literals;
using daily::Induction;
using daily::Paths;
using daily::Problem;
using daily::Rule;

template <class Value>
using Array = py::array_t<Value, py::array::c_style | py::array::forcecast>;

/// Lets Python set a grid from an array.
template <class Owner, class Value>
void define_grid(py::class_<Owner>& owner, const char* name, daily::Grid<Value> Owner::* grid) {
    owner.def_property(name, nullptr, [grid](Owner& self, const Array<Value>& values) {
        self.*grid = {static_cast<int>(values.shape(0)), static_cast<int>(values.shape(1))};
        std::copy_n(values.data(), values.size(), (self.*grid)[0]);
    });
}

template <class Value>
Array<Value> array_of(const daily::Grid<Value>& grid) {
    return Array<Value>({grid.rows(), grid.columns()}, grid[0]);
}

py::tuple tuple_of(const daily::Schedules& schedules) {
    return py::make_tuple(schedules.cost, array_of(schedules.held), array_of(schedules.usable));
}

void bind_problem(py::module_& module) {
    py::class_<daily::Prices>(module, "Prices")
        .def(py::init<double, double, double>(), "to_isolation"_a, "to_ordinary"_a, "idle_bed"_a);

    py::class_<daily::Ward>(module, "Ward")
        .def(py::init<int, bool, int, int, std::vector<int>>(), "beds"_a, "open"_a, "refit_days"_a,
             "available"_a, "refitting"_a)
        .def_readonly("beds", &daily::Ward::beds)
        .def_readonly("refit_days", &daily::Ward::refit_days);

    py::class_<daily::Review>(module, "Review")
        .def(py::init<int, double, double, double>(), "day"_a, "fewest"_a, "most"_a, "pace"_a);

    py::class_<Problem> problem(module, "Problem");
    problem.def(py::init<>())
        .def_readwrite("wards", &Problem::wards)
        .def_readwrite("keeps_order", &Problem::keeps_order)
        .def_readwrite("reviews", &Problem::reviews)
        .def_readwrite("min_isolation", &Problem::min_isolation)
        .def_readwrite("max_isolation", &Problem::max_isolation)
        .def_readwrite("fewest_useful", &Problem::fewest_useful)
        .def_readwrite("most_useful", &Problem::most_useful)
        .def_readwrite("free_up_to", &Problem::free_up_to)
        .def_readwrite("days", &Problem::days)
        .def_readwrite("period_days", &Problem::period_days)
        .def_readwrite("most_conversions", &Problem::most_conversions)
        .def_readwrite("opened_lately", &Problem::opened_lately)
        .def_readwrite("returned_lately", &Problem::returned_lately)
        .def_readwrite("overflow", &Problem::overflow)
        .def_readwrite("prices", &Problem::prices)
        .def_readwrite("least_shortage", &Problem::least_shortage)
        .def_readwrite("discount", &Problem::discount)
        .def_readwrite("final_patients", &Problem::final_patients);
    define_grid(problem, "rent", &Problem::rent);
    define_grid(problem, "final_cost", &Problem::final_cost);
}

void bind_patients(py::module_& module) {
    py::class_<daily::ErrorLaw>(module, "ErrorLaw")
        .def(py::init<float, float, std::vector<float>>(), "lowest"_a, "step"_a, "excess"_a);

    py::class_<daily::Chain> chain(module, "Chain");
    chain.def(py::init<>()).def_readwrite("laws", &daily::Chain::laws);
    define_grid(chain, "signal", &daily::Chain::signal);
    define_grid(chain, "now", &daily::Chain::now);
    define_grid(chain, "centre", &daily::Chain::centre);
    define_grid(chain, "spread", &daily::Chain::spread);

    py::class_<Paths> paths(module, "Paths");
    paths.def(py::init<>());
    define_grid(paths, "patients", &Paths::patients);
    define_grid(paths, "nodes", &Paths::nodes);
}

/// The beds of each level at a review, and the cost from then on by node and level.
py::tuple costs_to_go(const Induction& induction, const Rule& rule, int review) {
    std::vector<int> beds;
    for (const daily::Level& level : induction.stages().all.at(review).levels) beds.push_back(level.beds);
    return py::make_tuple(beds, array_of(rule.to_go.at(review)));
}

}  // namespace

void bind_daily(py::module_& module) {
    py::module_ submodule = module.def_submodule("daily", "Isolation beds, day by day.");
    bind_problem(submodule);
    bind_patients(submodule);

    py::class_<Rule>(submodule, "Rule").def_readonly("shortage", &Rule::shortage);

    py::class_<Induction>(submodule, "Induction")
        .def(py::init([](const Problem& problem, const daily::Chain& chain, int threads) {
                 return without_gil(threads, py::none(), [&](Work& work) {
                     return std::make_unique<Induction>(problem, chain, work);
                 });
             }),
             "problem"_a, "chain"_a, "threads"_a)
        .def("rule_at", &Induction::rule_at, "shortage"_a, py::call_guard<py::gil_scoped_release>())
        .def("costs_to_go", &costs_to_go, "rule"_a, "review"_a)
        .def(
            "best_first_beds",
            [](const Induction& self, const Rule& rule, const Paths& paths, int threads) {
                return without_gil(threads, py::none(), [&](Work& work) {
                    return daily::best_first_beds(self, rule, paths, work);
                });
            },
            "rule"_a, "paths"_a, "threads"_a)
        .def(
            "follow",
            [](const Induction& self, const Rule& rule, const Paths& paths, std::optional<int> first_beds,
               int threads) {
                return tuple_of(without_gil(threads, py::none(), [&](Work& work) {
                    return daily::follow(self, rule, paths, first_beds, work);
                }));
            },
            "rule"_a, "paths"_a, "first_beds"_a, "threads"_a);

    submodule.def(
        "safest", [](const Problem& problem) { return tuple_of(daily::safest(problem)); }, "problem"_a);
}

}  // namespace bedcore::bindings
