#include "ordinary/bed_rents.h"

#include <algorithm>
#include <cmath>

#include "simulation/ordinary_period.h"

namespace bedcore::ordinary {
namespace {

/// One path of the ordinary side, part of the way through the season.
struct Progress {
    State state;
    int period = 1;
    double weight = 1, cost = 0;

    void pass(const Model& model, const Futures& futures, int path, Action action) {
        action.referrals = std::min(action.referrals, state.waiting);
        const OrdinaryPeriod passed = ordinary_period(model, futures, period, path, state, action);
        const Costs& prices = model.costs;
        const double subsidy = prices.subsidy(action.referrals), waiting = passed.intake.waiting;
        cost += weight *
                (subsidy + prices.admission * (passed.booking.emergencies + passed.electives) +
                 prices.diversion * passed.booking.diverted + prices.turned_away * passed.intake.turned_away +
                 prices.waiting(waiting) + model.final_waiting_cost(period, waiting));
        state.ordinary_patients = passed.patients;
        state.waiting = waiting;
        state.subsidy_spent += subsidy;
        weight *= model.discount;
        ++period;
    }
};

std::vector<Action> planned_actions(const ReferralPlan& plan, const Futures& futures, int path,
                                    const std::vector<double>& taken) {
    std::vector<Action> actions;
    for (Progress now{plan.model().start}; now.period <= plan.model().periods;) {
        actions.push_back(
            {taken[now.period - 1], plan.referrals(now.period, now.state.waiting, now.state.subsidy_spent)});
        now.pass(plan.model(), futures, path, actions.back());
    }
    return actions;
}

}  // namespace

std::vector<std::vector<double>> bed_rents(const ReferralPlan& plan, const Futures& futures,
                                           const Taken& taken, const std::vector<double>& beds, Work& work) {
    const Model& model = plan.model();
    std::vector<std::vector<Action>> planned(futures.paths);
    for (int path = 0; path < futures.paths; ++path)
        planned[path] = planned_actions(plan, futures, path, taken[path]);

    // By beds and then period: the season's mean cost, with those beds until that period ends.
    std::vector<std::vector<double>> costs(beds.size(), std::vector<double>(model.periods));
    const double operations = 20.0 * futures.paths * squared(model.periods) * count_of(beds);
    work.for_each(count_of(beds), operations, [&](int index, int /*thread*/) {
        for (int path = 0; path < futures.paths; ++path) {
            Progress held{model.start};
            for (double& cost : costs[index]) {
                held.pass(model, futures, path, {beds[index], planned[path][held.period - 1].referrals});
                Progress rest = held;
                while (rest.period <= model.periods)
                    rest.pass(model, futures, path, planned[path][rest.period - 1]);
                cost += rest.cost / futures.paths;
            }
        }
    });

    // So far ahead that nothing is left of a cost, its price is no matter.
    constexpr double least_weight = 1e-6;
    std::vector<std::vector<double>> rents(model.periods);
    for (int passed = 0; passed < model.periods; ++passed) {
        for (const std::vector<double>& cost : costs) {
            const double before = passed > 0 ? cost[passed - 1] - costs[0][passed - 1] : 0;
            rents[passed].push_back((cost[passed] - costs[0][passed] - before) /
                                    std::max(std::pow(model.discount, passed), least_weight));
        }
    }
    return rents;
}

}  // namespace bedcore::ordinary
