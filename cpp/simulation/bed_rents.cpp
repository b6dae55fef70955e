#include "simulation/bed_rents.h"

#include <cmath>

#include "simulation/simulation.h"

namespace bedcore {
namespace {

/// Few are enough, since every number of beds meets the same ones.
constexpr int paths = 16;

/// With `beds` for the first `periods`, and otherwise as `planned`.
double ordinary_cost(const Model& model, const std::shared_ptr<Futures>& futures, const Simulation& planned,
                     double beds, int periods, Work& work) {
    const PathTable& planned_beds = *planned.table_of(&Counts::isolation_beds);
    const PathTable& referrals = *planned.table_of(&Counts::referrals);
    Simulation simulation(model, futures, false);
    std::vector<Action> actions(paths);
    for (int period = 1; period <= model.periods; ++period) {
        for (int path = 0; path < paths; ++path)
            actions[path] = {period <= periods ? beds : planned_beds.at(period, path),
                             referrals.at(period, path)};
        simulation.step_regardless(actions, work);
    }
    double total = 0;
    for (const CostParts& parts : simulation.costs()) {
        total += parts.subsidy + parts.admission + parts.diversion + parts.turned_away + parts.waiting +
                 parts.final_waiting;
    }
    return total / paths;
}

}  // namespace

std::vector<std::vector<double>> bed_rents(const Policy& policy, const std::vector<double>& beds, int periods,
                                           Work& work) {
    const auto futures =
        std::make_shared<Futures>(draw_futures(policy.model, paths, 0, Purpose::tuning, work));
    Simulation planned(policy.model, futures, true);
    planned.follow(policy, {}, work);
    Model model = policy.model;
    model.overflow = false;  // Otherwise beds below the patients would seem free.

    std::vector<std::vector<double>> rents;
    std::vector<double> so_far(beds.size(), 0);
    for (int period = 1; period <= std::min(periods, model.periods); ++period) {
        std::vector<double>& row = rents.emplace_back();
        double first = 0;
        for (int i = 0; i < count_of(beds); ++i) {
            const double cost = ordinary_cost(model, futures, planned, beds[i], period, work);
            if (i == 0) first = cost;
            row.push_back((cost - first - so_far[i]) / std::pow(model.discount, period - 1));
            so_far[i] = cost - first;
        }
    }
    return rents;
}

}  // namespace bedcore
