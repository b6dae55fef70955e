#include "solver/admissions.h"

#include <cmath>

namespace bedcore {
namespace {

/// The change in backlog, jointly with one node of the arrivals that the next period remembers.
struct Change {
    int next_elective;
    Distribution backlog;
};

std::vector<Change> backlog_changes(const Distribution& electives, const Distribution& less_room,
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
        Distribution backlog = sum_of(by_node[node], less_room, detail);
        if (!backlog.empty()) changes.push_back({node, std::move(backlog)});
    }
    return changes;
}

/// Closest together where the ward is nearly full, since the value bends most there.
std::vector<double> left_over_nodes(double low, double high, int count) {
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

double expected_ward_cost(const Model& model, int period, double room, double waiting,
                          const Distribution& changes) {
    const Costs& costs = model.costs;
    double cost = 0;
    for (const Outcome& change : changes) {
        const Intake intake = model.intake(room, waiting + change.value);
        cost += change.chance *
                (costs.admission * intake.admitted + costs.turned_away * intake.turned_away +
                 costs.waiting(intake.waiting) + model.final_waiting_cost(period, intake.waiting));
    }
    return cost;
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

}  // namespace

Admissions plan_admissions(const Model& model, const Lattice& lattice, const Layer& layer,
                           const Branch& branch, double room) {
    const Costs& costs = model.costs;
    const Axis& list = lattice.in(layer.period).list;
    const bool continues = branch.next >= 0;
    const Axis none;
    const Axis& next_list = continues ? lattice.in(layer.period + 1).list : none;
    const Axis& next_elective = continues ? lattice.layers.all[branch.next].last_elective : none;

    double diversion_cost = 0;
    Distribution less_room;
    for (const Outcome& emergencies : branch.emergency) {
        diversion_cost += emergencies.chance * costs.diversion * Model::diverted(room, emergencies.value);
        const double less = -Model::room_for_electives(room, emergencies.value);
        if (less_room.empty() || less_room.back().value < less) less_room.push_back({less, 0});
        less_room.back().chance += emergencies.chance;
    }
    std::vector<std::vector<Change>> changes;
    double low = unlimited;
    double high = -unlimited;
    for (const Distribution& electives : branch.elective) {
        changes.push_back(backlog_changes(electives, less_room, next_elective, lattice.counts.detail));
        for (const Change& change : changes.back()) {
            low = std::min(low, change.backlog.front().value);
            high = std::max(high, list.back() + change.backlog.back().value);
        }
    }

    Admissions result;
    result.room = room;
    if (low < 0) result.left_over = left_over_nodes(low, high, lattice.counts.ward);
    const bool fills = std::ceil(high) >= 0;
    if (fills) {
        result.first_list = next_list.locate(model.intake(room, low).waiting).index;
        result.end_list = next_list.locate(model.intake(room, high).waiting).last() + 1;
    }
    const int spare_count = count_of(result.left_over);
    std::vector<double> line = result.left_over;
    if (fills) line.insert(line.end(), next_list.nodes().begin(), next_list.nodes().end());
    const int full_sources = next_elective.size() * next_list.size();
    const auto source = [&](int point, int elective) {
        return point < spare_count ? full_sources + point * next_elective.size() + elective
                                   : elective * next_list.size() + point - spare_count;
    };
    const Axis backlogs(std::move(line));

    BlockMatrix<row_block>::Builder builder(full_sources + spare_count * next_elective.size());
    const int rows = count_of(changes) * list.size();
    result.cost.assign(product((rows + row_block - 1) / row_block, row_block), 0);
    for (int row = 0; row < rows; ++row) {
        double cost = diversion_cost;
        const double waiting = list[row % list.size()];
        for (const Change& change : changes[row / list.size()]) {
            cost += expected_ward_cost(model, layer.period, room, waiting, change.backlog);
            if (!continues) continue;
            const auto add = [&](int point, double chance) {
                builder.add(row % row_block, source(point, change.next_elective), model.discount * chance);
            };
            spread_backlogs(model, backlogs, waiting, change.backlog, add);
        }
        result.cost[row] = static_cast<float>(cost);
        if (row % row_block == row_block - 1 || row == rows - 1) builder.finish_block(result.matrix);
    }
    return result;
}

}  // namespace bedcore
