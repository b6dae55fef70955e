#include "ordinary/referral_plan.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "simulation/ordinary_period.h"

namespace bedcore::ordinary {
namespace {

constexpr int list_steps = 96;
constexpr int halvings = 12;
constexpr double highest_price = 1e6;
/// A referral that saves no more than it costs, but for rounding, is not made.
constexpr double tie = 1e-9;

}  // namespace

double ReferralPlan::ByList::at(double waiting) const {
    const double place = waiting / step;
    const int below = static_cast<int>(std::min<double>(place, list_steps - 1));
    return costs[below] + (place - below) * (costs[below + 1] - costs[below]);
}

ReferralPlan::ReferralPlan(Model model, const Futures& futures, const Taken& taken)
    : model_(std::move(model)), growth_(model_.periods), after_referrals_(model_.periods) {
    double longest = model_.start.waiting;
    for (int path = 0; path < futures.paths; ++path) {
        State state = model_.start;
        for (int period = 1; period <= model_.periods; ++period) {
            const OrdinaryPeriod passed =
                ordinary_period(model_, futures, period, path, state, {taken[path][period - 1], 0});
            growth_[period - 1].push_back(futures.elective.at(period, path) - passed.booking.places);
            state.ordinary_patients = passed.patients;
            state.waiting = passed.intake.waiting;
            longest = std::max(longest, state.waiting);
        }
    }
    step_ = std::max(1.0, longest / list_steps);

    solve_at(0);
    const double budget = model_.limits.subsidy_budget;
    if (budget == unlimited || mean_spend_without_a_cap() <= budget || model_.costs.subsidy(1) > budget)
        return;
    // The highest price that would spend it all. The cap trims the rest, where a higher would leave some
    // unspent.
    double low = 1, high = 2;
    const auto spends_all = [&](double factor) {
        solve_at(factor - 1);
        return mean_spend_without_a_cap() >= budget;
    };
    while (high < highest_price && spends_all(high)) low = std::exchange(high, high * high);
    for (int halving = 0; halving < halvings; ++halving) {
        const double middle = std::sqrt(low * high);
        (spends_all(middle) ? low : high) = middle;
    }
    solve_at(low - 1);
}

double ReferralPlan::referrals(int period, double waiting, double spent) const {
    return best(period, waiting, model_.most_referrals(period, spent));
}

double ReferralPlan::worth(int period, double waiting) const {
    const ByList& after = after_referrals_[period - 1];
    return after.at(std::max(waiting, 1.0)) - after.at(std::max(waiting, 1.0) - 1);
}

void ReferralPlan::solve_at(double price) {
    Costs& costs = model_.costs;
    costs.budget_price = price;
    ByList later{step_, std::vector<double>(list_steps + 1)};
    for (int period = model_.periods; period >= 1; --period) {
        ByList& after = after_referrals_[period - 1] = later;
        for (int node = 0; node <= list_steps; ++node) {
            double total = 0;
            for (const double growth : growth_[period - 1]) {
                const Intake intake = model_.intake(node * step_ + growth);
                total += costs.waiting(intake.waiting) + model_.final_waiting_cost(period, intake.waiting) +
                         costs.turned_away * intake.turned_away - costs.admission * intake.unfilled +
                         model_.discount * later.at(intake.waiting);
            }
            after.costs[node] = total / count_of(growth_[period - 1]);
        }
        const CostCurve subsidy = model_.subsidy_in(period);
        for (int node = 0; node <= list_steps; ++node) {
            const double referred = referrals(period, node * step_, 0);
            later.costs[node] = subsidy(referred) + after.at(node * step_ - referred);
        }
    }
}

/// The cost need not be convex, since a list can be full. So each stretch that can be reached is tried.
double ReferralPlan::best(int period, double waiting, double most) const {
    most = std::min(most, waiting);
    const ByList& after = after_referrals_[period - 1];
    const CostCurve subsidy = model_.subsidy_in(period);
    double best = 0, least = after.at(waiting), fewest = 0;
    for (int below = static_cast<int>(std::min<double>(waiting / step_, list_steps - 1));
         below >= 0 && fewest < most; --below) {
        const double gain = (after.costs[below + 1] - after.costs[below]) / step_ - subsidy.linear;
        const double furthest = std::min(most, waiting - below * step_);
        if (gain > 0) {
            const double wanted = subsidy.quadratic > 0 ? gain / (2 * subsidy.quadratic) : furthest;
            const double count =
                std::min(std::round(std::clamp(wanted, fewest, std::max(fewest, furthest))), most);
            const double cost = subsidy(count) + after.at(waiting - count);
            if (cost < least - tie * std::abs(least)) {
                best = count;
                least = cost;
            }
        }
        fewest = furthest;
    }
    return best;
}

double ReferralPlan::mean_spend_without_a_cap() const {
    const int paths = count_of(growth_[0]);
    double spend = 0;
    for (int path = 0; path < paths; ++path) {
        double waiting = model_.start.waiting;
        for (int period = 1; period <= model_.periods; ++period) {
            const double referred = referrals(period, waiting, 0);
            spend += model_.costs.subsidy(referred);
            waiting = model_.intake(waiting - referred + growth_[period - 1][path]).waiting;
        }
    }
    return spend / paths;
}

}  // namespace bedcore::ordinary
