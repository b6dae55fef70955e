#include "solver/bed_search.h"

#include <cmath>

namespace bedcore {
namespace {

class BedSearch {
public:
    BedSearch(const Model& model, double now, BedRange allowed, const CostByBeds& rest,
              const IsolationCost& isolation)
        : model_(model), now_(now), allowed_(allowed), rest_(rest), isolation_(isolation) {
        best_ = priced(std::clamp(now, allowed.low, allowed.high));
    }

    double among_wards() {
        for (int node = rest_.first; node <= rest_.last; ++node) {
            const double beds = rest_.nodes[node];
            if (beds != now_ && allowed_.holds(beds) && model_.steps.can_move_to(beds) &&
                could_win(node, {beds, beds}))
                consider({beds, total(stretch_from(node), beds)});
        }
        return best_.beds;
    }

    double among_blocks() {
        const BedSteps& steps = model_.steps;
        // A good first guess lets most stretches be skipped.
        const double guess =
            std::clamp(steps.at_least(isolation_.late_patients(), now_), allowed_.low, allowed_.high);
        if (guess != best_.beds) consider(priced(guess));
        const double off_nodes = steps.at_least(rest_.nodes.front(), now_) - rest_.nodes.front();
        double low = allowed_.low;
        for (int node = rest_.first; node <= rest_.last; ++node) {
            const double next = node < rest_.last ? rest_.nodes[node + 1] + off_nodes : unlimited;
            const BedRange range{low, std::min(allowed_.high, next - steps.block)};
            if (could_win(node, range)) search_between_bends(stretch_from(node), range);
            low = std::max(low, next);
        }
        return best_.beds;
    }

private:
    struct Candidate {
        double beds, cost;
    };
    /// The rest of the cost, from one node to the next.
    struct Stretch {
        double start, cost, slope;
    };

    [[nodiscard]] Stretch stretch_from(int node) const {
        const double start = rest_.nodes[node];
        const double cost = rest_.costs[node];
        return {start, cost,
                node < rest_.last ? (rest_.costs[node + 1] - cost) / (rest_.nodes[node + 1] - start) : 0};
    }
    [[nodiscard]] double without_isolation(Stretch stretch, double beds) const {
        return model_.costs.conversion(now_, beds) + stretch.cost +
               stretch.slope * std::max(0.0, beds - stretch.start);
    }
    [[nodiscard]] double total(Stretch stretch, double beds) const {
        return without_isolation(stretch, beds) + isolation_.with(beds);
    }
    [[nodiscard]] Candidate priced(double beds) const {
        return {beds, total(stretch_from(rest_.nodes.locate(beds, rest_.last + 1).index), beds)};
    }

    void consider(Candidate other) {
        const double margin = tie * std::abs(best_.cost);
        const bool smaller = std::abs(other.beds - now_) < std::abs(best_.beds - now_);
        if (other.cost < best_.cost + (smaller ? margin : -margin)) best_ = other;
    }

    /// By a quick lower bound, which rules out most stretches.
    [[nodiscard]] bool could_win(int node, BedRange range) const {
        if (range.low > range.high) return false;
        const double to_beat = best_.cost + tie * std::abs(best_.cost);
        const int ends =
            range.low == rest_.nodes[node] && range.high == range.low ? node : std::min(node + 1, rest_.last);
        const double least = std::min(rest_.costs[node], rest_.costs[ends]) +
                             model_.costs.conversion(now_, std::clamp(now_, range.low, range.high));
        return least <= to_beat && least + isolation_.at_least(range) <= to_beat;
    }

    /// The total bends at today's beds, and wherever returning more would give up beds that are ready.
    void search_between_bends(Stretch stretch, BedRange range) {
        const auto search_below = [&](double bend) {
            search(stretch, {range.low, std::min(range.high, bend - model_.steps.block)});
            range.low = std::max(range.low, bend);
        };
        for (const Spell& spell : isolation_.spells()) {
            if (spell.refitting > 0) search_below(model_.steps.at_least(now_ - spell.refitting, now_));
        }
        search_below(now_);
        search(stretch, range);
    }

    /// By bisection: the total must be convex over the range.
    void search(Stretch stretch, BedRange range) {
        auto [low, high] = range;
        if (low > high) return;
        const double bound = std::min(without_isolation(stretch, low), without_isolation(stretch, high)) +
                             isolation_.at_least(range);
        if (bound > best_.cost + tie * std::abs(best_.cost)) return;
        if (low == high) {
            if (low != best_.beds) consider({low, total(stretch, low)});
            return;
        }
        const double block = model_.steps.block;
        Candidate found{};
        while (low < high) {
            const double middle = low + block * std::floor((high - low) / block / 2);
            const Candidate fewer{middle, total(stretch, middle)};
            const Candidate more{middle + block, total(stretch, middle + block)};
            if (more.cost < fewer.cost || (more.cost == fewer.cost && middle < now_)) {
                found = more;
                low = more.beds;
            } else {
                found = fewer;
                high = middle;
            }
        }
        consider(found);
    }

    const Model& model_;
    double now_;
    BedRange allowed_;
    const CostByBeds& rest_;
    const IsolationCost& isolation_;
    Candidate best_{};
};

}  // namespace

double choose_beds(const Model& model, double now, BedRange allowed, const CostByBeds& rest,
                   const IsolationCost& isolation) {
    BedSearch search(model, now, allowed, rest, isolation);
    return model.steps.by_wards() ? search.among_wards() : search.among_blocks();
}

}  // namespace bedcore
