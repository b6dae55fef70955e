#include <stdexcept>

#include "bindings/bindings.h"
#include "ordinary/bed_rents.h"

namespace bedcore::bindings {
namespace {

using namespace py::literals;
using ordinary::ReferralPlan;

ordinary::Taken taken_from(const Doubles& beds, const Futures& futures) {
    if (beds.ndim() != 2 || beds.shape(0) != futures.paths || beds.shape(1) != futures.periods)
        throw std::invalid_argument("every path and period needs its beds");
    ordinary::Taken taken;
    for (int path = 0; path < futures.paths; ++path)
        taken.emplace_back(beds.data(path), beds.data(path) + futures.periods);
    return taken;
}

int checked(const ReferralPlan& plan, int period) {
    if (period < 1 || period > plan.model().periods) throw std::invalid_argument("no such period");
    return period;
}

Doubles referrals(const ReferralPlan& plan, int period, const Doubles& waiting, const Doubles& spent) {
    Doubles result(std::min(waiting.size(), spent.size()));
    for (py::ssize_t i = 0; i < result.size(); ++i)
        result.mutable_data()[i] = plan.referrals(checked(plan, period), waiting.data()[i], spent.data()[i]);
    return result;
}

}  // namespace

void bind_ordinary(py::module_& module) {
    py::class_<ReferralPlan>(module, "ReferralPlan")
        .def(py::init([](const Model& model, const Futures& futures, const Doubles& beds) {
                 const ordinary::Taken taken = taken_from(beds, futures);
                 const py::gil_scoped_release released;
                 return ReferralPlan(model, futures, taken);
             }),
             "model"_a, "futures"_a, "taken"_a)
        .def_property_readonly("price", &ReferralPlan::price)
        .def("referrals", &referrals, "period"_a, "waiting"_a, "spent"_a)
        .def(
            "worth",
            [](const ReferralPlan& plan, int period, double waiting) {
                return plan.worth(checked(plan, period), waiting);
            },
            "period"_a, "waiting"_a);

    module.def(
        "bed_rents",
        [](const ReferralPlan& plan, const Futures& futures, const Doubles& planned,
           const std::vector<double>& beds, int threads) {
            const ordinary::Taken taken = taken_from(planned, futures);
            return without_gil(threads, py::none(), [&](Work& work) {
                return ordinary::bed_rents(plan, futures, taken, beds, work);
            });
        },
        "plan"_a, "futures"_a, "taken"_a, "beds"_a, "threads"_a);
}

}  // namespace bedcore::bindings
