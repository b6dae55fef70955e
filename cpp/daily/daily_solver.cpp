#include "daily/daily_solver.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "daily/stages.h"

namespace bedcore::daily {
namespace {

/// Costs this close, relative to their size, are a tie, and the smaller move wins.
constexpr double tie = 1e-11;

/// One review's rule.
struct Rule {
    std::vector<int> node;  ///< By path.
    Grid<int> choice;       ///< (nodes, levels).
};

/// By level, the lowest that can be reached from it with so many patients, since occupied beds stay open.
void find_occupied(const Stage& stage, double patients, std::vector<int>& occupied) {
    occupied.resize(stage.levels.size());
    for (int index = 0; index < count_of(occupied); ++index) {
        const Level& level = stage.levels[index];
        occupied[index] = level.down != no_level && patients <= stage.levels[level.down].beds
                              ? occupied[level.down]
                              : index;
    }
}

/// The beds on each day of one path, where `choose(stage, level)` makes each review's move.
template <class Choose>
void follow_path(const Stages& stages, const Choose& choose, int* held, int* usable) {
    std::vector<std::pair<const Ward*, int>> unready;  // The refits that levels forget, with their ends.
    int from = stages.start;
    for (int index = 0; index < count_of(stages.all); ++index) {
        const Stage& stage = stages.all[index];
        const int to = choose(index, from);
        for (; from < to; from = stage.levels[from].up)
            unready.emplace_back(stage.levels[from].opens, stage.day + stage.levels[from].unready_days);
        for (; from > to; from = stage.levels[from].down) {
            for (auto& [ward, ready] : unready) ready = ward == stage.levels[from].returns ? 0 : ready;
        }
        const auto is_over = [&](const auto& refit) { return refit.second <= stage.day; };
        unready.erase(std::remove_if(unready.begin(), unready.end(), is_over), unready.end());
        for (int day = stage.day; day < stage.end; ++day) {
            held[day] = stage.levels[to].beds;
            usable[day] = static_cast<int>(stage.usable[day - stage.day][to]);
            for (const auto& [ward, ready] : unready) usable[day] -= day < ready ? ward->usable(day) : 0;
        }
        from = stage.levels[to].next;
    }
}

/// Paths with as many patients share a node, since nothing tells them apart.
std::vector<int> nodes_of(const double* patients, int paths, int nodes) {
    std::vector<int> order(paths);
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) { return patients[a] < patients[b]; });
    std::vector<int> node(paths);
    for (int rank = 1; rank < paths; ++rank) {
        const bool same = patients[order[rank]] == patients[order[rank - 1]];
        node[order[rank]] = same ? node[order[rank - 1]] : static_cast<int>(product(rank, nodes) / paths);
    }
    return node;
}

class Induction {
public:
    explicit Induction(const Problem& problem)
        : problem_(problem), stages_(stages_of(problem)), paths_(problem.paths()) {}

    Solution run() {
        std::vector<Rule> rules(stages_.all.size());
        for (int index = count_of(rules) - 1; index >= 0; --index) {
            const Stage& stage = stages_.all[index];
            enter(stage);
            for (int day = stage.day; day < stage.end; ++day) add_day(stage, day);
            charge_refits(stage);
            rules[index] = choose(stage);
            follow(stage, rules[index]);
        }
        return forward(rules);
    }

private:
    [[nodiscard]] double weight(int day) const { return std::pow(problem_.discount, day); }

    /// Starts the stage's costs from those of the next.
    void enter(const Stage& stage) {
        const int levels = count_of(stage.levels);
        const double last_weight = weight(problem_.days());
        Grid<double> to_go(paths_, levels);
        for (int path = 0; path < paths_; ++path) {
            const double* final_cost = problem_.final_cost[problem_.final_row[path]];
            for (int index = 0; index < levels; ++index) {
                const Level& level = stage.levels[index];
                to_go[path][index] =
                    level.next == no_level ? last_weight * final_cost[level.beds] : to_go_[path][level.next];
            }
        }
        to_go_ = std::move(to_go);
    }

    void add_day(const Stage& stage, int day) {
        const int levels = count_of(stage.levels);
        const double* usable = stage.usable[day - stage.day];
        const double* rent_of = problem_.rent[std::min(day / problem_.period_days, problem_.rent.rows() - 1)];
        std::vector<double> beds, rent;
        for (const Level& level : stage.levels) {
            beds.push_back(level.beds);
            rent.push_back(rent_of[level.beds]);
        }
        const double times = weight(day);
        const Prices prices = problem_.prices;
        for (int path = 0; path < paths_; ++path) {
            const double patients = problem_.patients[day + 1][path];
            const double taken = std::min<double>(problem_.patients[day][path], problem_.overflow);
            const double overflowing = rent_of[static_cast<int>(taken)];
            double* cost = to_go_[path];
            for (int level = 0; level < levels; ++level) {
                const double spare = usable[level] - patients, own = rent[level];
                cost[level] += times * (std::max(prices.idle_bed * spare, -prices.shortage * spare) +
                                        (beds[level] < taken ? overflowing : own));
            }
        }
    }

    /// The charge for a refit refunds its idle days, even if it is cancelled. So where it could be, the
    /// refund is kept below the price of ordering and cancelling.
    [[nodiscard]] double refunded_idle(const Stage& stage, int unready_days) const {
        const Prices& prices = problem_.prices;
        if (stage.end - stage.day >= unready_days || stage.end == problem_.days()) return prices.idle_bed;
        return std::min(prices.idle_bed, (prices.to_isolation + prices.to_ordinary) / unready_days);
    }

    void charge_refits(const Stage& stage) {
        const int levels = count_of(stage.levels);
        refit_charge_ = {paths_, levels};
        std::vector<double> unready(levels), idle(levels);
        for (int later = 0; later < stage.usable.rows(); ++later) {
            const double* usable = stage.usable[later];
            for (int index = 0; index < levels; ++index) {
                const Level& level = stage.levels[index];
                unready[index] = later < level.unready_days ? usable[level.up] - usable[index] : 0;
                idle[index] = refunded_idle(stage, level.unready_days);
            }
            if (*std::max_element(unready.begin(), unready.end()) == 0) continue;
            const double times = weight(stage.day + later), shortage = problem_.prices.shortage;
            for (int path = 0; path < paths_; ++path) {
                const double patients = problem_.patients[stage.day + later + 1][path];
                double* charge = refit_charge_[path];
                for (int level = 0; level < levels; ++level) {
                    const double missed = std::min(std::max(patients - usable[level], 0.0), +unready[level]);
                    charge[level] += times * (shortage * missed - idle[level] * (unready[level] - missed));
                }
            }
        }
        for (int path = 0; path < paths_; ++path) {
            double* charge = refit_charge_[path];
            for (int level = levels - 1; level >= 0; --level) {
                if (const int up = stage.levels[level].up; up != no_level) charge[level] += charge[up];
            }
        }
    }

    [[nodiscard]] double cost_of_move(const Stage& stage, int from, int to, double times, const double* to_go,
                                      const double* refit_charge) const {
        const double change = times * (stage.levels[to].beds - stage.levels[from].beds);
        if (to <= from) return to_go[to] - problem_.prices.to_ordinary * change;
        return to_go[to] + problem_.prices.to_isolation * change + refit_charge[from] - refit_charge[to];
    }

    [[nodiscard]] Rule choose(const Stage& stage) const {
        const int nodes = problem_.nodes, levels = count_of(stage.levels);
        const double* patients = problem_.patients[stage.day];
        Rule rule{nodes_of(patients, paths_, nodes), {nodes, levels}};
        Grid<double> to_go(nodes, levels);
        Grid<double> refit_charge(nodes, levels);
        std::vector<int> members(nodes, 0), occupied;
        std::vector<double> fewest_patients(nodes, unlimited);
        for (int path = 0; path < paths_; ++path) {
            const int node = rule.node[path];
            fewest_patients[node] = std::min(fewest_patients[node], patients[path]);
            ++members[node];
            for (int level = 0; level < levels; ++level) {
                to_go[node][level] += to_go_[path][level];
                refit_charge[node][level] += refit_charge_[path][level];
            }
        }
        for (int node = 0; node < nodes; ++node) {
            if (members[node] == 0) continue;
            const double times = members[node] * weight(stage.day);
            find_occupied(stage, fewest_patients[node], occupied);
            for (int from = 0; from < levels; ++from) {
                const int low = std::max(stage.levels[from].lowest, occupied[from]);
                const int high = std::max(stage.levels[from].highest, low);
                rule.choice[node][from] = cheapest(stage, from, low, high, [&](int to) {
                    return cost_of_move(stage, from, to, times, to_go[node], refit_charge[node]);
                });
            }
        }
        return rule;
    }

    template <class Cost>
    static int cheapest(const Stage& stage, int from, int low, int high, const Cost& cost_of) {
        const int nearest = std::clamp(from, low, high);
        int best = nearest;
        double to_beat = unlimited;
        const auto offer = [&](int level) {
            const double cost = cost_of(level);
            if (cost >= to_beat) return;
            best = level;
            to_beat = cost - tie * std::abs(cost);
        };
        offer(nearest);
        for (int level = nearest; level < high;) offer(level = stage.levels[level].up);
        for (int level = nearest; level > low;) offer(level = stage.levels[level].down);
        return best;
    }

    void follow(const Stage& stage, const Rule& rule) {
        const int levels = count_of(stage.levels);
        const double times = weight(stage.day);
        std::vector<double> after(levels);
        std::vector<int> occupied;
        for (int path = 0; path < paths_; ++path) {
            double* to_go = to_go_[path];
            const int* choice = rule.choice[rule.node[path]];
            std::copy_n(to_go, levels, after.begin());
            find_occupied(stage, problem_.patients[stage.day][path], occupied);
            for (int from = 0; from < levels; ++from) {
                const int to = std::max(choice[from], occupied[from]);
                to_go[from] = cost_of_move(stage, from, to, times, after.data(), refit_charge_[path]);
            }
        }
    }

    [[nodiscard]] Solution forward(const std::vector<Rule>& rules) const {
        Solution solution{0, {paths_, problem_.days()}, {paths_, problem_.days()}};
        for (int path = 0; path < paths_; ++path) {
            const auto choose = [&](int index, int from) {
                const Stage& stage = stages_.all[index];
                const int to = rules[index].choice[rules[index].node[path]][from];
                const double patients = problem_.patients[stage.day][path];
                while (from > to && patients <= stage.levels[stage.levels[from].down].beds)
                    from = stage.levels[from].down;
                return std::max(from, to);
            };
            solution.cost += to_go_[path][stages_.start] / paths_;
            follow_path(stages_, choose, solution.held[path], solution.usable[path]);
        }
        return solution;
    }

    const Problem& problem_;
    Stages stages_;
    int paths_;
    // Both are (paths, levels), in today's money.
    Grid<double> to_go_;
    Grid<double> refit_charge_;  ///< For opening every ward that can be, from that level.
};

}  // namespace

Solution solve(const Problem& problem) { return Induction(problem).run(); }

Solution safest(const Problem& problem) {
    const Stages stages = stages_of(problem);
    Solution solution{std::nan(""), {1, problem.days()}, {1, problem.days()}};
    std::vector<int> occupied;
    const auto highest = [&](int index, int from) {
        // Only this morning's patients are the same on every path.
        find_occupied(stages.all[index], index == 0 ? problem.patients[0][0] : 0, occupied);
        return std::max(stages.all[index].levels[from].highest, occupied[from]);
    };
    follow_path(stages, highest, solution.held[0], solution.usable[0]);
    return solution;
}

}  // namespace bedcore::daily
