#include "daily/stage_costs.h"

#include <algorithm>
#include <cmath>

#include "kernels/kernels.h"

namespace bedcore::daily {
namespace {

/// The charge for a refit refunds its idle days, even if it is cancelled. So where it could be, the refund is
/// kept below the price of ordering and cancelling.
double refunded_idle(const Problem& problem, const Stage& stage, int unready_days) {
    const Prices& prices = problem.prices;
    if (stage.end - stage.day >= unready_days || stage.end == problem.days) return prices.idle_bed;
    return std::min(prices.idle_bed, (prices.to_isolation + prices.to_ordinary) / unready_days);
}

/// One day's figures by level, in the money of its stage's first day.
struct DayByLevel {
    float weight = 1;
    std::vector<float> usable, beds, rent;
    std::vector<float> unready;  ///< The beds of the next ward, if it would still be in its refit.
    std::vector<float> refund;   ///< For each of those beds that would have been idle.
    std::vector<int> up;
};

DayByLevel day_by_level(const Problem& problem, const Stage& stage, int later) {
    DayByLevel day;
    day.weight = static_cast<float>(std::pow(problem.discount, later));
    const double* usable = stage.usable[later];
    for (int index = 0; index < count_of(stage.levels); ++index) {
        const Level& level = stage.levels[index];
        day.up.push_back(later < level.unready_days ? level.up : index);
        day.usable.push_back(static_cast<float>(usable[index]));
        day.beds.push_back(static_cast<float>(level.beds));
        day.rent.push_back(static_cast<float>(problem.rent_on(stage.day + later)[level.beds]));
        day.unready.push_back(static_cast<float>(usable[day.up.back()] - usable[index]));
        day.refund.push_back(static_cast<float>(refunded_idle(problem, stage, level.unready_days)));
    }
    return day;
}

void add_day(const Problem& problem, const Chain& chain, const Stage& stage, int index, int later,
             StageCosts& costs) {
    const DayByLevel day = day_by_level(problem, stage, later);
    const int levels = count_of(stage.levels);
    const auto idle_bed = static_cast<float>(problem.prices.idle_bed);
    const float weight = day.weight;
    const auto least = static_cast<float>(problem.least_shortage);
    std::vector<float> over(levels), counted(levels);
    for (int node = 0; node < chain.nodes(); ++node) {
        const Uncertain patients = chain.patients(index, node, later);
        for (int level = 0; level < levels; ++level) {
            const float usable = day.usable[level];
            counted[level] = over[level] = patients.over(usable);
            if (least > 1 && over[level] > 0)
                counted[level] =
                    least * (over[level] - patients.over(usable + 1)) + patients.over(usable + least);
        }
        float *beds = costs.beds_in_refits[node], *missing = costs.missing_in_refits[node];
        for (int level = 0; level < levels; ++level) {
            const int up = day.up[level];
            missing[level] += weight * (counted[level] - counted[up]);
            beds[level] -= weight * day.refund[level] * (day.unready[level] - over[level] + over[up]);
        }
        if (stage.day + later >= stage.end) continue;

        const float morning =
            later == 0 ? chain.now[index][node] : chain.patients(index, node, later - 1).mean();
        const float taken = std::clamp(std::round(morning), 0.0F, static_cast<float>(problem.overflow));
        const auto overflowing =
            static_cast<float>(problem.rent_on(stage.day + later)[static_cast<int>(taken)]);
        const float expected = patients.mean();
        beds = costs.beds[node];
        missing = costs.missing[node];
        for (int level = 0; level < levels; ++level) {
            const float own = day.rent[level], idle = day.usable[level] - expected + over[level];
            missing[level] += weight * counted[level];
            beds[level] += weight * (idle_bed * idle + (day.beds[level] < taken ? overflowing : own));
        }
    }
}

void add_up_refits(const Stage& stage, Grid<float>& table) {
    for (int node = 0; node < table.rows(); ++node) {
        for (int level = count_of(stage.levels) - 1; level >= 0; --level) {
            if (const int up = stage.levels[level].up; up != no_level) table[node][level] += table[node][up];
        }
    }
}

/// A signal between two nodes is shared between them, so as to keep its mean.
void add_moves(const Chain& chain, int index, StageCosts& costs) {
    const float *nodes = chain.signal[index + 1], *end = nodes + chain.nodes();
    for (int node = 0; node < chain.nodes(); ++node) {
        const Uncertain signal = chain.next_signal(index, node);
        const float* first = std::upper_bound(nodes + 1, end, signal.lowest()) - 1;
        const float* last = std::lower_bound(first, end - 1, signal.highest());
        costs.first_next.push_back(static_cast<int>(first - nodes));
        costs.start.push_back(count_of(costs.chances));
        float reaching = 1, over = signal.over(*first);
        for (const float* at = first; at < last; ++at) {
            const float over_next = signal.over(at[1]), passing = (over - over_next) / (at[1] - at[0]);
            costs.chances.push_back(reaching - passing);
            reaching = passing;
            over = over_next;
        }
        costs.chances.push_back(reaching);
    }
    costs.start.push_back(count_of(costs.chances));
}

}  // namespace

StageCosts costs_of(const Problem& problem, const Chain& chain, const Stages& stages, int index) {
    const Stage& stage = stages.all[index];
    const int width = (count_of(stage.levels) + lane_block - 1) / lane_block * lane_block;
    StageCosts costs;
    costs.beds = costs.missing = costs.beds_in_refits = costs.missing_in_refits = {chain.nodes(), width};
    for (int later = 0; later < std::min(stage.usable.rows(), problem.days - stage.day); ++later)
        add_day(problem, chain, stage, index, later, costs);
    add_up_refits(stage, costs.beds_in_refits);
    add_up_refits(stage, costs.missing_in_refits);
    if (index + 1 < count_of(stages.all)) add_moves(chain, index, costs);
    return costs;
}

}  // namespace bedcore::daily
