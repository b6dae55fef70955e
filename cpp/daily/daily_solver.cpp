#include "daily/daily_solver.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

namespace bedcore::daily {
namespace {

/// Costs this close, relative to their size, are a tie, and the smaller move wins.
constexpr double tie = 1e-11;

/// One review's rule.
struct Review {
    std::vector<int> node;      ///< By path.
    std::vector<int> occupied;  ///< By path: the lowest level that holds its patients.
    Grid<int> choice;           ///< (nodes, levels).

    [[nodiscard]] int next_level(int path, int level) const {
        return std::max(choice[node[path]][level], std::min(level, occupied[path]));
    }
};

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
        : problem_(problem),
          days_(problem.usable.rows()),
          paths_(problem.patients.columns()),
          levels_(count_of(problem.beds)),
          refunded_idle_(refunded_idle(problem)),
          to_go_(paths_, levels_),
          while_refitting_(paths_, levels_) {}

    Solution run() {
        const double last_weight = weight(days_);
        for (int path = 0; path < paths_; ++path) {
            for (int level = 0; level < levels_; ++level)
                to_go_[path][level] = last_weight * problem_.final_cost[path][level];
        }
        std::vector<Review> reviews(problem_.reviews.size());
        int day = days_;
        for (int index = count_of(reviews) - 1; index >= 0; --index) {
            while (day > problem_.reviews[index]) add_day(--day);
            reviews[index] = choose(index);
            follow(reviews[index], weight(day));
        }
        return forward(reviews);
    }

private:
    /// Beds count as usable once ordered, and an opening is charged what they would not have spared while
    /// being refitted. That refunds their idle days, even if the refit is cancelled, so the refund is kept
    /// below the price of ordering and cancelling.
    static double refunded_idle(const Problem& problem) {
        const Prices& prices = problem.prices;
        const auto can_cancel = [&](int day, int next) { return next - day < problem.refit_days; };
        const std::vector<int>& days = problem.reviews;
        if (std::adjacent_find(days.begin(), days.end(), can_cancel) == days.end()) return prices.idle_bed;
        return std::min(prices.idle_bed, (prices.to_isolation + prices.to_ordinary) / problem.refit_days);
    }

    [[nodiscard]] double weight(int day) const { return std::pow(problem_.discount, day); }

    [[nodiscard]] int level_holding(double patients) const {
        const std::vector<double>& beds = problem_.beds;
        return static_cast<int>(std::lower_bound(beds.begin(), beds.end(), patients) - beds.begin());
    }

    void add_mismatch(Grid<double>& costs, int day, double idle_price, double times) const {
        const double* usable = problem_.usable[day];
        const double shortage_price = problem_.prices.shortage;
        for (int path = 0; path < paths_; ++path) {
            const double patients = problem_.patients[day + 1][path];
            double* cost = costs[path];
            for (int level = 0; level < levels_; ++level) {
                const double spare = usable[level] - patients;
                cost[level] += times * std::max(idle_price * spare, -shortage_price * spare);
            }
        }
    }

    void add_rent(int day) {
        const double* rent = problem_.rent[day];
        const std::vector<double>& beds = problem_.beds;
        const double times = weight(day);
        for (int path = 0; path < paths_; ++path) {
            const double patients =
                problem_.overflow ? std::min(problem_.patients[day][path], beds.back()) : 0;
            const int enough = level_holding(patients);
            double* cost = to_go_[path];
            for (int level = enough; level < levels_; ++level) cost[level] += times * rent[level];
            if (enough == 0) continue;
            const double per_bed = (rent[enough] - rent[enough - 1]) / (beds[enough] - beds[enough - 1]);
            const double overflowing = rent[enough] - per_bed * (beds[enough] - patients);
            for (int level = 0; level < enough; ++level) cost[level] += times * overflowing;
        }
    }

    void add_day(int day) {
        add_mismatch(to_go_, day, problem_.prices.idle_bed, weight(day));
        add_rent(day);
        if (problem_.refit_days == 0) return;
        add_mismatch(while_refitting_, day, refunded_idle_, weight(day));
        const int ready = day + problem_.refit_days;
        if (ready < days_) add_mismatch(while_refitting_, ready, refunded_idle_, -weight(ready));
    }

    [[nodiscard]] double cost_of_move(int from, int to, double times, const double* to_go,
                                      const double* while_refitting) const {
        const double change = times * (problem_.beds[to] - problem_.beds[from]);
        if (to <= from) return to_go[to] - problem_.prices.to_ordinary * change;
        return to_go[to] + problem_.prices.to_isolation * change + while_refitting[from] -
               while_refitting[to];
    }

    [[nodiscard]] Review choose(int index) const {
        const int day = problem_.reviews[index];
        const int nodes = problem_.nodes;
        Review review{
            nodes_of(problem_.patients[day], paths_, nodes), std::vector<int>(paths_), {nodes, levels_}};
        Grid<double> to_go(nodes, levels_);
        Grid<double> while_refitting(nodes, levels_);
        std::vector<int> members(nodes, 0);
        std::vector<int> least_occupied(nodes, levels_);
        for (int path = 0; path < paths_; ++path) {
            const int node = review.node[path];
            review.occupied[path] = level_holding(problem_.patients[day][path]);
            least_occupied[node] = std::min(least_occupied[node], review.occupied[path]);
            ++members[node];
            for (int level = 0; level < levels_; ++level) {
                to_go[node][level] += to_go_[path][level];
                while_refitting[node][level] += while_refitting_[path][level];
            }
        }
        for (int node = 0; node < nodes; ++node) {
            if (members[node] == 0) continue;
            const double times = members[node] * weight(day);
            for (int from = 0; from < levels_; ++from) {
                const int low = std::max(problem_.lowest[index][from], std::min(from, least_occupied[node]));
                const int high = std::max(problem_.highest[index][from], low);
                review.choice[node][from] = cheapest(from, low, high, [&](int to) {
                    return cost_of_move(from, to, times, to_go[node], while_refitting[node]);
                });
            }
        }
        return review;
    }

    template <class Cost>
    static int cheapest(int from, int low, int high, const Cost& cost_of) {
        int best = std::clamp(from, low, high);
        const int nearest = best;
        double to_beat = 0;
        const auto accept = [&](int level, double cost) {
            best = level;
            to_beat = cost - tie * std::abs(cost);
        };
        accept(nearest, cost_of(nearest));
        for (int level = nearest + 1; level <= high; ++level) {
            if (const double cost = cost_of(level); cost < to_beat) accept(level, cost);
        }
        for (int level = nearest - 1; level >= low; --level) {
            if (const double cost = cost_of(level); cost < to_beat) accept(level, cost);
        }
        return best;
    }

    void follow(const Review& review, double times) {
        std::vector<double> after(levels_);
        for (int path = 0; path < paths_; ++path) {
            double* to_go = to_go_[path];
            std::copy_n(to_go, levels_, after.begin());
            for (int from = 0; from < levels_; ++from) {
                const int to = review.next_level(path, from);
                to_go[from] = cost_of_move(from, to, times, after.data(), while_refitting_[path]);
            }
        }
    }

    [[nodiscard]] Solution forward(const std::vector<Review>& reviews) const {
        Solution solution{0, {count_of(reviews), paths_}};
        for (int path = 0; path < paths_; ++path) {
            int level = problem_.start;
            solution.cost += to_go_[path][level] / paths_;
            for (int index = 0; index < count_of(reviews); ++index) {
                level = reviews[index].next_level(path, level);
                solution.beds[index][path] = problem_.beds[level];
            }
        }
        return solution;
    }

    const Problem& problem_;
    int days_, paths_, levels_;
    double refunded_idle_;
    // Both are (paths, levels), in today's money.
    Grid<double> to_go_;
    Grid<double> while_refitting_;  ///< Shortage and idle beds over as many days as a refit takes.
};

}  // namespace

Solution solve(const Problem& problem) { return Induction(problem).run(); }

}  // namespace bedcore::daily
