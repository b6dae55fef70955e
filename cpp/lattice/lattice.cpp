#include "lattice/lattice.h"

#include <cmath>
#include <utility>

namespace bedcore {
namespace {

/// Before any policy is known: the beds follow the patients or stay, and the list empties or stays.
Visits guess_visits(const Model& model, const Layers& layers, int period) {
    const State& start = model.start;
    Visits visits{{start.isolation_beds}, {start.ordinary_patients}, {0, start.waiting / 2, start.waiting}};
    const int next = std::min(period + 1, model.periods);
    for (int layer = layers.first_of(next); layer < layers.end_of(next); ++layer) {
        for (const double patients : layers.all[layer].lanes.patients) {
            const double beds = std::min(
                model.beds, std::clamp(patients, model.limits.min_isolation, model.limits.max_isolation));
            visits.beds.push_back(beds);
            visits.ward.push_back((model.beds - beds) * (model.ordinary.turns_over ? 1 : 0.7));
        }
    }
    return visits;
}

double most_electives(const Layers& layers, int period) {
    double most = 0;
    for (int layer = layers.first_of(period); layer < layers.end_of(period); ++layer) {
        for (const Branch& branch : layers.all[layer].branches) {
            for (const Distribution& arrivals : branch.elective) most = std::max(most, arrivals.back().value);
        }
    }
    return std::ceil(most);
}

}  // namespace

double Lattice::states() const {
    double total = 0;
    for (const Layer& layer : layers.all) total += static_cast<double>(values_in(layer, layer.lanes.count));
    return total;
}

Reach find_reach(const Model& model, const Layers& layers, bool any_beds) {
    const double start = model.start.isolation_beds;
    BedRange beds = model.possible_beds();
    if (!any_beds) {
        const double lowest_wanted = model.steps.at_most(model.limits.min_isolation, start);
        const double highest_wanted =
            model.steps.at_least(std::min(model.limits.max_isolation, model.beds), start);
        beds = {std::clamp(lowest_wanted, beds.low, start), std::clamp(highest_wanted, start, beds.high)};
    }

    Reach reach{{beds.low, beds.high, model.steps.block}, {}, {0, model.beds - beds.low}, {}};
    if (model.steps.by_wards()) reach.ward_steps = model.steps.within(beds, start);
    const double capacity = model.limits.list_capacity;
    double longest = model.start.waiting;
    // A planner may ask about a longer list than today's.
    const double spare = std::max(8.0, std::ceil(longest / 2));
    longest = std::max(longest, std::min(capacity, longest + spare));
    for (int period = 1; period <= model.periods; ++period) {
        reach.list.push_back({0, std::max(1.0, longest)});
        longest = std::min(capacity, longest + most_electives(layers, period));
    }
    return reach;
}

Lattice build_lattice(const Model& model, Layers layers, const NodeCounts& counts, const Reach& reach,
                      const std::vector<Visits>& visits) {
    Lattice lattice{std::move(layers), {}, counts};
    for (int period = 1; period <= model.periods; ++period) {
        const Visits visited =
            visits.empty() ? guess_visits(model, lattice.layers, period) : visits[period - 1];
        PeriodAxes axes{reach.ward_steps.empty() ? place_around(visited.beds, reach.beds, counts.beds)
                                                 : Axis(reach.ward_steps),
                        place_around(visited.ward, reach.ward, counts.ward),
                        place_around(visited.list, reach.list[period - 1], counts.list),
                        {},
                        {0}};
        for (const double patients : axes.ward.nodes()) {
            const double free_up_to = counts.exact() ? model.most_isolation_beds(patients) : unlimited;
            axes.choices.push_back(axes.beds.count_up_to(free_up_to));
            axes.choices_before.push_back(axes.choices_before.back() + axes.choices.back());
        }
        lattice.periods.push_back(std::move(axes));
    }
    return lattice;
}

}  // namespace bedcore
