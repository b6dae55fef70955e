#include "model/model.h"

namespace bedcore {
namespace {

BedRange clamped(BedRange range, BedRange bounds) {
    return {std::clamp(range.low, bounds.low, bounds.high), std::clamp(range.high, bounds.low, bounds.high)};
}

}  // namespace

BedRange Model::possible_beds() const { return steps.nearest({0, beds}, start.isolation_beds); }

BedRange Model::wanted_beds() const {
    return clamped(steps.nearest({limits.min_isolation, limits.max_isolation}, start.isolation_beds),
                   possible_beds());
}

BedRange Model::allowed_beds(int period, double isolation_beds, double ordinary_patients) const {
    const double available = in_period(limits.available_beds, period, unlimited);
    const double free_up_to =
        std::max(isolation_beds, std::min(available, most_isolation_beds(ordinary_patients)));
    const BedRange in_reach{std::max(0.0, isolation_beds - limits.max_conversions),
                            std::min(free_up_to, isolation_beds + limits.max_conversions)};
    return clamped(steps.nearest({limits.min_isolation, limits.max_isolation}, isolation_beds),
                   steps.nearest(in_reach, isolation_beds));
}

BedRange Model::allowed_beds(int period, const State& state) const {
    const double occupied =
        std::min(state.isolation_beds, steps.at_least(state.isolation_patients, state.isolation_beds));
    return clamped(allowed_beds(period, state.isolation_beds, state.ordinary_patients),
                   {occupied, unlimited});
}

double Model::nearest_allowed_beds(int period, const State& state, double wanted_beds) const {
    const BedRange allowed = allowed_beds(period, state);
    return steps.nearest(std::clamp(wanted_beds, allowed.low, allowed.high), state.isolation_beds);
}

double Model::most_referrals(int period, double subsidy_spent) const {
    const double limit = in_period(limits.max_referrals, period, unlimited);
    const CostCurve& subsidy = costs.subsidy;
    if (limits.subsidy_budget == unlimited || subsidy(1) == 0) return limit;
    const double left = limits.subsidy_budget - subsidy_spent;
    if (left <= 0) return 0;
    const double root =
        2 * left / (subsidy.linear + std::sqrt(squared(subsidy.linear) + 4 * subsidy.quadratic * left));
    // The root may be rounded either way, so the sum itself has the last word.
    const double count = std::round(root);
    return std::min(limit, subsidy_spent + subsidy(count) <= limits.subsidy_budget ? count : count - 1);
}

double Model::nearest_allowed_referrals(int period, const State& state, double wanted) const {
    const double most = std::min(state.waiting, most_referrals(period, state.subsidy_spent));
    return std::clamp(std::floor(wanted + 0.5), 0.0, most);
}

Action Model::nearest_allowed(int period, const State& state, Action wanted) const {
    return {nearest_allowed_beds(period, state, wanted.isolation_beds),
            nearest_allowed_referrals(period, state, wanted.referrals)};
}

CostCurve Model::subsidy_in(int period) const {
    if (costs.budget_price == 0) return costs.subsidy;
    // A budget is not discounted, so its price grows in each later period's money.
    constexpr double least_weight = 1e-6;
    const double factor = 1 + costs.budget_price / std::max(least_weight, std::pow(discount, period - 1));
    return {factor * costs.subsidy.linear, factor * costs.subsidy.quadratic};
}

Room Model::room(double isolation_beds, double isolation_patients, double ordinary_patients,
                 double staying) const {
    const auto room_in = [&](double count) { return ordinary.room(count, ordinary_patients, staying); };
    double ordinary_beds = beds - isolation_beds;
    double all = room_in(ordinary_beds);
    if (overflow && isolation_patients > isolation_beds) {
        ordinary_beds = std::max(0.0, beds - isolation_patients);
        all = std::max(room_in(ordinary_beds), std::min(0.0, all));
    }
    if (limits.max_occupancy == 1 || all <= 0) return {all, all};
    return {all, std::max(0.0, room_in(whole(limits.max_occupancy * ordinary_beds)))};
}

}  // namespace bedcore
