#include "daily/induction.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "kernels/kernels.h"

namespace bedcore::daily {
namespace {

/// Costs this close, relative to their size, are a tie, and the smaller move wins.
constexpr float tie = 1e-6F;

bool beats(float cost, float other) { return cost < other - tie * std::abs(other); }

/// The best move from every level of a stage, for one node after another.
///
/// A move's cost is a term for where it starts plus one for where it ends. So a level can take over the best
/// end of its neighbour, if the limits let both go as far.
class Chooser {
public:
    Chooser(const Stage& stage, const Prices& prices)
        : levels_(stage.levels),
          count_(count_of(stage.levels)),
          opening_(count_),
          returning_(count_),
          occupied_(count_),
          best_up_(count_),
          best_down_(count_) {
        for (const Level& level : levels_) {
            to_open_.push_back(static_cast<float>(prices.to_isolation * level.beds));
            to_return_.push_back(static_cast<float>(prices.to_ordinary * level.beds));
        }
    }

    /// `staying` is the cost from each level once the move is made, and `refits` the charge for all above it.
    void choose(float patients, const float* staying, const float* refits, int* choice, float* to_go) {
        for (int level = 0; level < count_; ++level) {
            opening_[level] = staying[level] + to_open_[level] - refits[level];
            returning_[level] = staying[level] - to_return_[level];
        }
        for (int from = count_ - 1; from >= 0; --from) best_up_[from] = best_above(from);
        for (int from = 0; from < count_; ++from) {
            const int down = levels_[from].down;
            const bool is_free = down != no_level && patients <= static_cast<float>(levels_[down].beds);
            occupied_[from] = is_free ? occupied_[down] : from;
            best_down_[from] = best_below(from);

            int best = lowest(from) <= from && from <= highest(from) ? from : no_level;
            float cost = staying[from];
            const auto offer = [&](int to, float its_cost) {
                if (best != no_level && !beats(its_cost, cost)) return;
                best = to;
                cost = its_cost;
            };
            if (const int to = best_up_[from]; to != no_level)
                offer(to, opening_[to] - to_open_[from] + refits[from]);
            if (const int to = best_down_[from]; to != no_level) offer(to, returning_[to] + to_return_[from]);
            choice[from] = best;
            to_go[from] = cost;
        }
    }

private:
    /// Occupied beds stay open.
    [[nodiscard]] int lowest(int from) const { return std::max(levels_[from].lowest, occupied_[from]); }
    [[nodiscard]] int highest(int from) const { return std::max(levels_[from].highest, lowest(from)); }

    static int better(const std::vector<float>& costs, int nearer, int further) {
        if (nearer == no_level) return further;
        return further != no_level && beats(costs[further], costs[nearer]) ? further : nearer;
    }

    [[nodiscard]] int best_above(int from) const {
        const Level& level = levels_[from];
        if (level.highest <= from) return no_level;
        const Level& above = levels_[level.up];
        if (above.highest == level.highest && std::max(level.lowest, above.lowest) <= level.up)
            return better(opening_, level.up, best_up_[level.up]);
        int best = no_level;
        for (int to = from; to < level.highest;) {
            to = levels_[to].up;
            if (to >= level.lowest) best = better(opening_, best, to);
        }
        return best;
    }

    [[nodiscard]] int best_below(int from) const {
        const int low = lowest(from), high = highest(from), down = levels_[from].down;
        if (low >= from) return no_level;
        if (lowest(down) == low && std::min(high, highest(down)) >= down)
            return better(returning_, down, best_down_[down]);
        int best = no_level;
        for (int to = from; to > low;) {
            to = levels_[to].down;
            if (to <= high) best = better(returning_, best, to);
        }
        return best;
    }

    const std::vector<Level>& levels_;
    int count_;
    std::vector<float> to_open_, to_return_, opening_, returning_;
    std::vector<int> occupied_, best_up_, best_down_;
};

}  // namespace

Induction::Induction(Problem problem, Chain chain, Work& work)
    : problem_(std::move(problem)),
      chain_(std::move(chain)),
      stages_(stages_of(problem_)),
      costs_(stages_.all.size()) {
    double operations = 0;
    for (const Stage& stage : stages_.all) {
        if (stage.usable.rows() >= count_of(chain_.laws) || chain_.signal.rows() != count_of(costs_))
            throw std::invalid_argument("the chain does not cover the reviews and refits");
        operations += 10.0 * chain_.nodes() * count_of(stage.levels) * stage.usable.rows();
    }
    work.for_each(count_of(costs_), operations, [&](int index, int /*thread*/) {
        costs_[index] = costs_of(problem_, chain_, stages_, index);
    });
}

Rule Induction::rule_at(double shortage) const {
    const int count = count_of(stages_.all), nodes = chain_.nodes();
    const auto price = static_cast<float>(shortage);
    Rule rule{shortage, std::vector<Grid<int>>(count), std::vector<Grid<float>>(count)};
    std::vector<const float*> next_rows;
    std::vector<float> blended;
    for (int index = count - 1; index >= 0; --index) {
        const Stage& stage = stages_.all[index];
        const StageCosts& costs = costs_[index];
        const int levels = count_of(stage.levels), width = costs.beds.columns();
        const auto discount = static_cast<float>(std::pow(problem_.discount, stage.end - stage.day));
        Grid<int>& choice = rule.choice[index] = {nodes, levels};
        Grid<float>& to_go = rule.to_go[index] = {nodes, width};
        Chooser chooser(stage, problem_.prices);
        std::vector<float> staying(width), refits(width);
        for (int node = 0; node < nodes; ++node) {
            expect(index, node, next_rows, blended, staying.data());
            const float *beds = costs.beds[node], *missing = costs.missing[node];
            const float *in_refits = costs.beds_in_refits[node], *missed = costs.missing_in_refits[node];
            for (int level = 0; level < width; ++level) {
                staying[level] = discount * staying[level] + beds[level] + price * missing[level];
                refits[level] = in_refits[level] + price * missed[level];
            }
            float* row = to_go[node];
            chooser.choose(chain_.now[index][node], staying.data(), refits.data(), choice[node], row);
            // No choice depends on what all levels cost, which would use up the digits of a float.
            const float least = *std::min_element(row, row + levels);
            for (int level = 0; level < levels; ++level) row[level] -= least;
        }
        next_rows.clear();
        for (int node = 0; node < nodes; ++node) next_rows.push_back(to_go[node]);
        blended.resize(width);
    }
    return rule;
}

void Induction::expect(int index, int node, const std::vector<const float*>& next_rows,
                       std::vector<float>& blended, float* later) const {
    const Stage& stage = stages_.all[index];
    const int levels = count_of(stage.levels);
    if (next_rows.empty()) {
        const double* final_cost =
            problem_.final_cost_with(chain_.patients(index, node, stage.end - stage.day - 1).mean());
        for (int level = 0; level < levels; ++level)
            later[level] = static_cast<float>(final_cost[stage.levels[level].beds]);
        return;
    }
    const StageCosts& costs = costs_[index];
    kernels().blend(blended.data(), blended.size(), &next_rows[costs.first_next[node]],
                    &costs.chances[costs.start[node]], costs.start[node + 1] - costs.start[node]);
    for (int level = 0; level < levels; ++level) later[level] = blended[stage.levels[level].next];
}

}  // namespace bedcore::daily
