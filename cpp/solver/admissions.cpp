#include "solver/admissions.h"

#include <cmath>
#include <utility>

namespace bedcore {
namespace {

/// The numbers of emergencies that lead to one load if every place for electives is filled.
struct Filling {
    double chance = 0;
    double load = 0, admitted = 0;
    Distribution less_places;  ///< Negated, so that it adds to a backlog.
};

/// The change in backlog, jointly with one node of the arrivals that the next period remembers.
struct Change {
    int next_elective;
    Distribution backlog;
};

/// A filling's outcomes. Its points are the negative backlogs, then the next period's list nodes.
struct Line {
    double admitted;
    std::vector<std::vector<Change>> changes;  ///< For each node of last period's electives.
    Axis points;
    int unfilled_points, first_unfilled, filled;  ///< The last two are indices of endings.
};

/// Exactly one for each load, or a few that span the likely loads.
std::vector<Filling> fillings_of(const Model& model, const NodeCounts& counts, int period, Room room,
                                 const Distribution& emergencies) {
    Distribution loads;
    for (const Outcome& arrived : emergencies) {
        const Booking booking = model.book(period, room, arrived.value);
        loads.push_back({model.load(booking.emergencies, booking.places), arrived.chance});
    }
    const Moments moments = moments_of(loads);
    const int each_side = counts.ward / 4;
    const double width = std::max(4 * std::sqrt(moments.variance) / (2 * each_side + 1), 2.0);
    const auto group_of = [&](double load) {
        if (counts.exact()) return load;
        return std::clamp<double>(std::round((load - moments.mean) / width), -each_side, each_side);
    };

    std::vector<Filling> fillings;
    std::vector<double> groups;
    for (int i = 0; i < count_of(loads); ++i) {
        const auto [load, chance] = loads[i];
        if (chance <= 0) continue;
        const auto index = std::find(groups.begin(), groups.end(), group_of(load)) - groups.begin();
        if (index == count_of(groups)) {
            groups.push_back(group_of(load));
            fillings.emplace_back();
        }
        Filling& filling = fillings[index];
        const Booking booking = model.book(period, room, emergencies[i].value);
        // As running means, which stay exact where every load is the same.
        filling.chance += chance;
        filling.load += chance / filling.chance * (load - filling.load);
        filling.admitted +=
            chance / filling.chance * (booking.emergencies + booking.places - filling.admitted);
        Distribution& less = filling.less_places;
        if (less.empty() || less.back().value < -booking.places) less.push_back({-booking.places, 0});
        less.back().chance += chance;
    }
    return fillings;
}

std::vector<Change> backlog_changes(const Distribution& electives, const Distribution& less_places,
                                    const Axis& next_elective, Detail detail) {
    std::vector<Distribution> by_node(next_elective.size());
    for (const Outcome& arrived : electives) {
        next_elective.locate(arrived.value).spread([&](int node, double share) {
            by_node[node].push_back({arrived.value, arrived.chance * share});
        });
    }
    std::vector<Change> changes;
    for (int node = 0; node < count_of(by_node); ++node) {
        if (by_node[node].empty()) continue;
        Distribution backlog = sum_of(by_node[node], less_places, detail);
        if (!backlog.empty()) changes.push_back({node, std::move(backlog)});
    }
    return changes;
}

/// Closest together where the ward is nearly full, since the value bends most there.
std::vector<double> unfilled_nodes(double low, double high, int count) {
    std::vector<double> nodes;
    low = std::floor(low);
    high = std::min(0.0, std::ceil(high));
    const int gaps = static_cast<int>(std::min<double>(count, high - low));
    for (int i = gaps; i >= 0; --i) {
        const double node =
            high - i - (i > 0 ? std::round((high - low - gaps) * squared(1.0 * i / gaps)) : 0);
        if (node < 0) nodes.push_back(node);
    }
    return nodes;
}

/// Calls add(node, chance) for the backlogs that `changes` lead to. Interpolation is linear, so all the
/// outcomes between two nodes act as one, at their mean.
template <class Add>
void spread_backlogs(const Model& model, const Axis& nodes, double waiting, const Distribution& changes,
                     Add add) {
    const auto backlog = [&](const Outcome& change) {
        return std::clamp(model.listed(waiting + change.value), nodes.front(), nodes.back());
    };
    int node = nodes.locate(backlog(changes.front())).index;
    for (auto change = changes.begin(); change != changes.end(); ++node) {
        const double low = nodes[node];
        const double high = node + 1 < nodes.size() ? nodes[node + 1] : unlimited;
        double chance = 0;
        double beyond = 0;
        for (; change != changes.end() && backlog(*change) < high; ++change) {
            chance += change->chance;
            beyond += change->chance * (backlog(*change) - low);
        }
        const double to_next = beyond > 0 ? beyond / (high - low) : 0;
        if (chance > 0) add(node, chance - to_next);
        if (to_next > 0) add(node + 1, to_next);
    }
}

class Planner {
public:
    Planner(const Model& model, const Lattice& lattice, const Layer& layer, const Branch& branch)
        : model_(model),
          counts_(lattice.counts),
          branch_(branch),
          period_(layer.period),
          continues_(branch.next >= 0),
          list_(lattice.in(period_).list),
          next_list_(continues_ ? lattice.in(period_ + 1).list : no_axis_),
          next_elective_(continues_ ? lattice.layers.all[branch.next].last_elective : no_axis_) {}

    Admissions plan(Room room) && {
        const std::vector<Filling> fillings = fillings_of(model_, counts_, period_, room, branch_.emergency);
        // Several lines each carry part of the spread, and so need fewer outcomes.
        const Detail detail = counts_.detail.times(fillings.size() > 1 ? 0.6 : 1);
        for (const Filling& filling : fillings) add_line(filling, detail);
        double diversion_cost = 0;
        for (const Outcome& arrived : branch_.emergency) {
            diversion_cost +=
                arrived.chance * model_.costs.diversion * model_.book(period_, room, arrived.value).diverted;
        }
        fill_rows(diversion_cost);
        return std::move(result_);
    }

private:
    void add_ending(double load, int first_list, int end_list) {
        result_.endings.push_back({load, first_list, end_list, result_.sources});
        result_.sources += next_elective_.size() * (end_list - first_list);
    }

    void add_line(const Filling& filling, Detail detail) {
        std::vector<std::vector<Change>> changes;
        double low = unlimited;
        double high = -unlimited;
        for (const Distribution& electives : branch_.elective) {
            changes.push_back(backlog_changes(electives, filling.less_places, next_elective_, detail));
            for (const Change& change : changes.back()) {
                low = std::min(low, change.backlog.front().value);
                high = std::max(high, list_.back() + change.backlog.back().value);
            }
        }
        const int filled = count_of(result_.endings);
        const bool fills = std::ceil(high) >= 0;
        if (fills) {
            add_ending(filling.load, next_list_.locate(model_.intake(low).waiting).index,
                       next_list_.locate(model_.intake(high).waiting).last() + 1);
        }
        const int first_unfilled = count_of(result_.endings);
        std::vector<double> points;
        if (low < 0) points = unfilled_nodes(low, high, counts_.ward);
        for (const double backlog : points) add_ending(model_.load(filling.load, backlog), 0, 1);
        const int unfilled_points = count_of(points);
        if (fills) points.insert(points.end(), next_list_.nodes().begin(), next_list_.nodes().end());
        lines_.push_back({filling.admitted, std::move(changes), Axis(std::move(points)), unfilled_points,
                          first_unfilled, filled});
    }

    [[nodiscard]] int source(const Line& line, int point, int elective) const {
        if (point < line.unfilled_points)
            return result_.endings[line.first_unfilled + point].first_source + elective;
        const Ending& ending = result_.endings[line.filled];
        return ending.first_source + elective * ending.rows() + point - line.unfilled_points -
               ending.first_list;
    }

    [[nodiscard]] double expected_cost(const Line& line, double waiting, const Distribution& changes) const {
        const Costs& costs = model_.costs;
        double cost = 0;
        for (const Outcome& change : changes) {
            const Intake intake = model_.intake(waiting + change.value);
            cost += change.chance * (costs.admission * (line.admitted - intake.unfilled) +
                                     costs.turned_away * intake.turned_away + costs.waiting(intake.waiting) +
                                     model_.final_waiting_cost(period_, intake.waiting));
        }
        return cost;
    }

    void fill_rows(double diversion_cost) {
        BlockMatrix<row_block>::Builder builder(result_.sources);
        const int rows = count_of(branch_.elective) * list_.size();
        result_.cost.assign(product((rows + row_block - 1) / row_block, row_block), 0);
        for (int row = 0; row < rows; ++row) {
            double cost = diversion_cost;
            const double waiting = list_[row % list_.size()];
            for (const Line& line : lines_) {
                for (const Change& change : line.changes[row / list_.size()]) {
                    cost += expected_cost(line, waiting, change.backlog);
                    if (!continues_) continue;
                    spread_backlogs(
                        model_, line.points, waiting, change.backlog, [&](int point, double chance) {
                            builder.add(row % row_block, source(line, point, change.next_elective),
                                        model_.discount * chance);
                        });
                }
            }
            result_.cost[row] = static_cast<float>(cost);
            if (row % row_block == row_block - 1 || row == rows - 1) builder.finish_block(result_.matrix);
        }
    }

    const Model& model_;
    const NodeCounts& counts_;
    const Branch& branch_;
    int period_;
    bool continues_;
    Axis no_axis_;
    const Axis &list_, &next_list_, &next_elective_;
    std::vector<Line> lines_;
    Admissions result_;
};

}  // namespace

Admissions plan_admissions(const Model& model, const Lattice& lattice, const Layer& layer,
                           const Branch& branch, Room room) {
    return Planner(model, lattice, layer, branch).plan(room);
}

}  // namespace bedcore
