#include "bindings/bindings.h"
#include "forecast/trend.h"

namespace bedcore::bindings {
namespace {

Doubles find_trends(const forecast::TrendModel& model, const Doubles& values, const Doubles& variances) {
    Doubles found({values.shape(0), py::ssize_t{3}});
    auto rows = found.mutable_unchecked<2>();
    const auto steps = static_cast<std::size_t>(values.shape(1));
    for (py::ssize_t row = 0; row < values.shape(0); ++row) {
        const auto trend = forecast::find_trend(model, values.data(row, 0), variances.data(row, 0), steps);
        rows(row, 0) = trend.level;
        rows(row, 1) = trend.slope;
        rows(row, 2) = trend.log_slope_change;
    }
    return found;
}

}  // namespace

void bind_forecast(py::module_& module) {
    using namespace py::literals;
    py::class_<forecast::TrendModel>(module, "TrendModel")
        .def(py::init<std::vector<double>, std::vector<double>, double, double, double>(), "slope_changes"_a,
             "roughnesses"_a, "slope_kept"_a, "excess_kept"_a, "evidence_kept"_a)
        .def("find_trends", &find_trends, "values"_a, "variances"_a);
}

}  // namespace bedcore::bindings
