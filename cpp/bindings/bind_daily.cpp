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

py::tuple solve_days(const daily::Problem& problem) {
    const daily::Solution solution = [&] {
        const py::gil_scoped_release released;
        return daily::solve(problem);
    }();
    const daily::Grid<double>& beds = solution.beds;
    return py::make_tuple(solution.cost, Array<double>({beds.rows(), beds.columns()}, beds[0]));
}

}  // namespace

void bind_daily(py::module_& module) {
    using daily::Prices;
    using daily::Problem;
    py::module_ submodule = module.def_submodule("daily", "Isolation beds, day by day.");

    py::class_<Prices>(submodule, "Prices")
        .def(py::init<double, double, double, double>(), "to_isolation"_a, "to_ordinary"_a, "shortage"_a,
             "idle_bed"_a);

    py::class_<Problem> problem(submodule, "Problem");
    problem.def(py::init<>())
        .def_readwrite("beds", &Problem::beds)
        .def_readwrite("start", &Problem::start)
        .def_readwrite("reviews", &Problem::reviews)
        .def_readwrite("refit_days", &Problem::refit_days)
        .def_readwrite("overflow", &Problem::overflow)
        .def_readwrite("prices", &Problem::prices)
        .def_readwrite("discount", &Problem::discount)
        .def_readwrite("nodes", &Problem::nodes);
    define_grid(problem, "patients", &Problem::patients);
    define_grid(problem, "lowest", &Problem::lowest);
    define_grid(problem, "highest", &Problem::highest);
    define_grid(problem, "usable", &Problem::usable);
    define_grid(problem, "rent", &Problem::rent);
    define_grid(problem, "final_cost", &Problem::final_cost);

    submodule.def("solve", &solve_days, "problem"_a);
}

}  // namespace bedcore::bindings
