#include "model/model.h"

#include <cmath>

namespace bedcore {

double Model::beds_to_hold(double patients, double isolation_beds) const {
    const double block = limits.conversion_block;
    return isolation_beds + block * std::ceil((patients - isolation_beds) / block);
}

BedRange Model::allowed_beds(double isolation_beds, double ordinary_patients) const {
    const double block = limits.conversion_block;
    const auto at_most = [&](double limit) {
        return isolation_beds + block * std::floor((limit - isolation_beds) / block);
    };
    const double free_up_to = std::max(isolation_beds, most_isolation_beds(ordinary_patients));
    const double low = beds_to_hold(std::max(0.0, isolation_beds - limits.max_conversions), isolation_beds);
    const double high = at_most(std::min(free_up_to, isolation_beds + limits.max_conversions));

    double first = beds_to_hold(limits.min_isolation, isolation_beds);
    double last = at_most(limits.max_isolation);
    if (first > last) {
        // The wanted range falls between two blocks: the nearer is allowed, or both on a tie.
        const double over = first - limits.max_isolation;
        const double under = limits.min_isolation - last;
        const BedRange nearest{under <= over ? last : first, over <= under ? first : last};
        first = nearest.low;
        last = nearest.high;
    }
    return {std::clamp(first, low, high), std::clamp(last, low, high)};
}

BedRange Model::allowed_beds(const State& state) const {
    const BedRange range = allowed_beds(state.isolation_beds, state.ordinary_patients);
    const double occupied =
        std::min(state.isolation_beds, beds_to_hold(state.isolation_patients, state.isolation_beds));
    return {std::max(range.low, occupied), std::max(range.high, occupied)};
}

}  // namespace bedcore
