#include "bindings/bindings.h"
#include "daily/daily_solver.h"

namespace bedcore::bindings {
namespace {

using namespace py::literals;

template <class Value>
using Array = py::array_t<Value, py::array::c_style | py::array::forcecast>;

/// Lets Python set one of the problem's grids from an array.
template <class Value>
void define_grid(py::class_<daily::Problem>& problem, const char* name,
                 daily::Grid<Value> daily::Problem::* grid) {
    problem.def_property(name, nullptr, [grid](daily::Problem& self, const Array<Value>& values) {
        self.*grid = {static_cast<int>(values.shape(0)), static_cast<int>(values.shape(1))};
        std::copy_n(values.data(), values.size(), (self.*grid)[0]);
    });
}

template <daily::Solution (*Solve)(const daily::Problem&)>
py::tuple solved(const daily::Problem& problem) {
    const daily::Solution solution = [&] {
        const py::gil_scoped_release released;
        return Solve(problem);
    }();
    const auto array = [](const daily::Grid<int>& beds) {
        return Array<int>({beds.rows(), beds.columns()}, beds[0]);
    };
    return py::make_tuple(solution.cost, array(solution.held), array(solution.usable));
}

}  // namespace

void bind_daily(py::module_& module) {
    using daily::Prices;
    using daily::Problem;
    py::module_ submodule = module.def_submodule("daily", "Isolation beds, day by day.");

    py::class_<Prices>(submodule, "Prices")
        .def(py::init<double, double, double, double>(), "to_isolation"_a, "to_ordinary"_a, "shortage"_a,
             "idle_bed"_a);

    py::class_<daily::Ward>(submodule, "Ward")
        .def(py::init<int, bool, int, int, std::vector<int>>(), "beds"_a, "open"_a, "refit_days"_a,
             "available"_a, "refitting"_a)
        .def_readonly("beds", &daily::Ward::beds)
        .def_readonly("refit_days", &daily::Ward::refit_days);

    py::class_<daily::Review>(submodule, "Review")
        .def(py::init<int, double, double, double>(), "day"_a, "fewest"_a, "most"_a, "pace"_a);

    py::class_<Problem> problem(submodule, "Problem");
    problem.def(py::init<>())
        .def_readwrite("wards", &Problem::wards)
        .def_readwrite("keeps_order", &Problem::keeps_order)
        .def_readwrite("reviews", &Problem::reviews)
        .def_readwrite("min_isolation", &Problem::min_isolation)
        .def_readwrite("max_isolation", &Problem::max_isolation)
        .def_readwrite("fewest_useful", &Problem::fewest_useful)
        .def_readwrite("most_useful", &Problem::most_useful)
        .def_readwrite("free_up_to", &Problem::free_up_to)
        .def_readwrite("period_days", &Problem::period_days)
        .def_readwrite("overflow", &Problem::overflow)
        .def_readwrite("prices", &Problem::prices)
        .def_readwrite("discount", &Problem::discount)
        .def_readwrite("final_row", &Problem::final_row)
        .def_readwrite("nodes", &Problem::nodes);
    define_grid(problem, "patients", &Problem::patients);
    define_grid(problem, "rent", &Problem::rent);
    define_grid(problem, "final_cost", &Problem::final_cost);

    submodule.def("solve", &solved<daily::solve>, "problem"_a);
    submodule.def("safest", &solved<daily::safest>, "problem"_a);
}

}  // namespace bedcore::bindings
