#include "daily/following.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <utility>

namespace bedcore::daily {
namespace {

/// Costs this close, relative to their size, are a tie, and the smaller move wins.
constexpr double tie = 1e-11;
constexpr int paths_in_a_batch = 64;

/// Takes one path after another through the reviews, with each ward's true days and every limit.
class Walker {
public:
    Walker(const Problem& problem, const Stages& stages) : problem_(problem), stages_(stages) {
        for (int day = 0; day <= problem.days; ++day) {
            weights_.push_back(std::pow(problem.discount, day));
            rents_.push_back(problem.rent.rows() > 0 ? problem.rent_on(day) : nullptr);
        }
    }

    /// The beds on each day, where `choose(review, level)` is the level that each review wants.
    template <class Choose>
    void walk(const Choose& choose, const int* patients, int* held, int* usable) {
        unready_.clear();
        int from = stages_.start;
        for (int index = 0; index < count_of(stages_.all); ++index) {
            const Stage& stage = stages_.all[index];
            int to = choose(index, from);
            if (to != from) to = move(stage, from, to, index == 0 ? 0 : patients[stage.day], held);
            for (int day = stage.day; day < stage.end; ++day) {
                held[day] = stage.levels[to].beds;
                usable[day] = static_cast<int>(stage.usable[day - stage.day][to]);
                for (const auto& [ward, ready] : unready_) usable[day] -= day < ready ? ward->usable(day) : 0;
            }
            from = stage.levels[to].next;
        }
    }

    [[nodiscard]] double cost(double shortage, const int* patients, const int* held,
                              const int* usable) const {
        const Prices& prices = problem_.prices;
        double total = 0;
        for (int day = 0; day < problem_.days; ++day) {
            const int change = held[day] - beds_before(day, held), spare = usable[day] - patients[day + 1];
            const int taken = std::max(held[day], std::min(patients[day], problem_.overflow));
            const double mismatch =
                spare >= 0 ? prices.idle_bed * spare : shortage * std::max(-spare, problem_.least_shortage);
            total += weights_[day] * (std::max(prices.to_isolation * change, -prices.to_ordinary * change) +
                                      mismatch + rents_[day][taken]);
        }
        const int days = problem_.days;
        return total + weights_[days] * problem_.final_cost_with(patients[days])[held[days - 1]];
    }

private:
    [[nodiscard]] int beds_before(int day, const int* held) const {
        return day > 0 ? held[day - 1] : stages_.all[0].levels[stages_.start].beds;
    }

    /// The beds that may still be opened on a day (`sign` is 1) or returned (-1).
    [[nodiscard]] double allowance(int day, int sign, const int* held) const {
        double left = problem_.most_conversions;
        if (left == unlimited || day == 0) return unlimited;  // The first review's own limits are exact.
        const std::vector<int>& lately = sign > 0 ? problem_.opened_lately : problem_.returned_lately;
        for (int earlier = day + 1 - problem_.period_days; earlier < day; ++earlier) {
            left -= earlier < 0 ? lately[-earlier - 1]
                                : std::max(sign * (held[earlier] - beds_before(earlier, held)), 0);
        }
        return left;
    }

    /// Goes as far towards `to` as the limit on conversions and the occupied beds allow.
    int move(const Stage& stage, int from, int to, int patients, const int* held) {
        const auto is_over = [&](const auto& refit) { return refit.second <= stage.day; };
        unready_.erase(std::remove_if(unready_.begin(), unready_.end(), is_over), unready_.end());
        const std::vector<Level>& levels = stage.levels;
        const double beds = levels[from].beds, most = allowance(stage.day, to > from ? 1 : -1, held);
        for (; from < to && levels[levels[from].up].beds <= beds + most; from = levels[from].up)
            unready_.emplace_back(levels[from].opens, stage.day + levels[from].unready_days);
        for (; from > to && levels[levels[from].down].beds >= std::max<double>(patients, beds - most);
             from = levels[from].down) {
            for (auto& [ward, ready] : unready_) ready = ward == levels[from].returns ? 0 : ready;
        }
        return from;
    }

    const Problem& problem_;
    const Stages& stages_;
    std::vector<double> weights_;
    std::vector<const double*> rents_;
    std::vector<std::pair<const Ward*, int>> unready_;  ///< The refits that levels forget, with their ends.
};

/// The mean cost from today's level `first`. The beds are written to `kept`, if there is one.
double follow_from(const Induction& induction, const Rule& rule, const Paths& paths, int first,
                   Schedules* kept, Work& work) {
    const int count = paths.patients.rows(), days = induction.problem().days;
    const Walker prepared(induction.problem(), induction.stages());
    std::vector<double> costs((count + paths_in_a_batch - 1) / paths_in_a_batch);
    work.for_each(count_of(costs), 10.0 * count * days, [&](int batch, int /*thread*/) {
        Walker walker = prepared;
        Grid<int> scratch(2, days);
        double total = 0;
        for (int path = batch * paths_in_a_batch; path < std::min(count, (batch + 1) * paths_in_a_batch);
             ++path) {
            const int* nodes = paths.nodes[path];
            const auto choose = [&](int index, int from) {
                return index == 0 ? first : rule.choice[index][nodes[index]][from];
            };
            int* held = kept != nullptr ? kept->held[path] : scratch[0];
            int* usable = kept != nullptr ? kept->usable[path] : scratch[1];
            walker.walk(choose, paths.patients[path], held, usable);
            total += walker.cost(rule.shortage, paths.patients[path], held, usable);
        }
        costs[batch] = total;
    });
    return std::accumulate(costs.begin(), costs.end(), 0.0) / count;
}

/// The levels that today's review may choose, by rising beds. Its own limits allow for this morning's
/// patients.
std::vector<int> first_choices(const Stages& stages) {
    const std::vector<Level>& levels = stages.all[0].levels;
    const Level& start = levels[stages.start];
    std::vector<int> ladder{stages.start};
    while (ladder.back() > start.lowest) ladder.push_back(levels[ladder.back()].down);
    std::reverse(ladder.begin(), ladder.end());
    while (ladder.back() < start.highest) ladder.push_back(levels[ladder.back()].up);
    const auto is_barred = [&](int level) { return level < start.lowest || level > start.highest; };
    ladder.erase(std::remove_if(ladder.begin(), ladder.end(), is_barred), ladder.end());
    return ladder;
}

int place_nearest(const Stage& stage, const std::vector<int>& ladder, int beds) {
    const auto is_nearer = [&](int a, int b) {
        return std::abs(stage.levels[a].beds - beds) < std::abs(stage.levels[b].beds - beds);
    };
    return static_cast<int>(std::min_element(ladder.begin(), ladder.end(), is_nearer) - ladder.begin());
}

int first_by_rule(const Stages& stages, const Rule& rule, const Paths& paths) {
    return stages.all[0].levels[rule.choice[0][paths.nodes[0][0]][stages.start]].beds;
}

}  // namespace

int best_first_beds(const Induction& induction, const Rule& rule, const Paths& paths, Work& work) {
    const Stages& stages = induction.stages();
    const Stage& stage = stages.all[0];
    const std::vector<int> ladder = first_choices(stages);
    const int unmoved = place_nearest(stage, ladder, stage.levels[stages.start].beds);

    std::vector<double> costs(ladder.size(), std::nan(""));
    int best = unmoved;
    const auto offer = [&](int place) {
        if (place < 0 || place >= count_of(ladder) || !std::isnan(costs[place])) return;
        costs[place] = follow_from(induction, rule, paths, ladder[place], nullptr, work);
        const double margin = tie * std::abs(costs[best]);
        const bool is_smaller_move = std::abs(place - unmoved) < std::abs(best - unmoved);
        if (costs[place] < costs[best] + (is_smaller_move ? margin : -margin)) best = place;
    };
    offer(unmoved);
    offer(place_nearest(stage, ladder, first_by_rule(stages, rule, paths)));
    for (int last = no_level; best != last;) {
        last = best;
        offer(last - 1);
        offer(last + 1);
    }
    return stage.levels[ladder[best]].beds;
}

Schedules follow(const Induction& induction, const Rule& rule, const Paths& paths,
                 std::optional<int> first_beds, Work& work) {
    const int count = paths.patients.rows(), days = induction.problem().days;
    const Stages& stages = induction.stages();
    const std::vector<int> ladder = first_choices(stages);
    const int first =
        ladder[place_nearest(stages.all[0], ladder, first_beds.value_or(first_by_rule(stages, rule, paths)))];
    Schedules schedules{0, {count, days}, {count, days}};
    schedules.cost = follow_from(induction, rule, paths, first, &schedules, work);
    return schedules;
}

Schedules safest(const Problem& problem) {
    const Stages stages = stages_of(problem);
    Schedules schedules{std::nan(""), {1, problem.days}, {1, problem.days}};
    const std::vector<int> nobody(problem.days + 1);
    // Only today's limits may return beds. The rule's even pace is no limit, but the walk keeps the true one.
    const auto highest = [&](int index, int from) {
        const std::vector<Level>& levels = stages.all[index].levels;
        int level = levels[from].highest;
        while (index > 0 && levels[level].up != no_level && levels[level].highest > level)
            level = levels[level].highest;
        return index == 0 ? level : std::max(level, from);
    };
    Walker(problem, stages).walk(highest, nobody.data(), schedules.held[0], schedules.usable[0]);
    return schedules;
}

}  // namespace bedcore::daily
