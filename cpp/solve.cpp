#include "solve.h"

#include <cmath>
#include <utility>

#include "simulation/simulation.h"

namespace bedcore {
namespace {

constexpr int placement_paths = 192;
/// Up to this many states, even those that cannot be reached from the start are solved for.
constexpr double small_enough_for_all = 3e6;
/// Beyond this many states, outcomes rarer than one in 100,000 are not worth their memory.
constexpr double large = 2e7;
/// Beyond this many, it pays to learn from a draft which costs to keep.
constexpr double worth_a_pilot = 4e7;

struct Size {
    double states = 0, bytes = 0;
};

/// Its rare outcomes then reach so far that no exact lattice is small.
bool has_long_tails(const Model& model) { return model.epidemic.skewed() || any_but(model.census.cv, 0); }

/// Roughly how much longer an exact state takes, when the ordinary ward has many more cases to go through.
double exact_slowness(const Model& model) {
    const bool loads_vary =
        model.limits.max_occupancy < 1 || model.elective_weight != 1 || !model.limits.max_electives.empty();
    return (loads_vary ? 6 : 1) * (model.overflow ? 4 : 1);
}

/// The exact lattice's size, judged from coarse layers, whose nodes reach about half as far.
Size estimate_exact(const Model& model, const Layers& coarse, bool everything) {
    const Reach reach = find_reach(model, coarse, everything);
    double pairs = 0;
    for (const double beds :
         model.steps.within({reach.beds.low, reach.beds.high}, model.start.isolation_beds)) {
        const double free = model.beds - beds;
        const double fit =
            model.ordinary.turns_over ? free / std::max(model.ordinary.most_staying, 1e-9) : free;
        pairs += std::min(fit, reach.ward.high) + 1;
    }
    const double tails = has_long_tails(model) ? 3 : 1;
    const auto width = [=](const Axis& axis, double factor) {
        return (axis.back() - axis.front()) * factor * tails + 1;
    };
    Size size;
    double most_steps = 0;
    for (const Layer& layer : coarse.all) {
        double row = 0;
        for (const Axis& patients : layer.lanes.rows)
            row += width(patients, model.epidemic.remembers() ? 3 : 1.5);
        row /= count_of(layer.lanes.rows);
        if (everything) row = std::max(model.beds, layer.lanes.patients.back()) + lane_block;
        const double lanes = row * (layer.period > 1 ? width(layer.last_epidemic, 1.5) : 1);
        const double electives = layer.period > 1 ? width(layer.last_elective, 2) : 1;
        // A tiny hospital in a huge epidemic has few states, but as many steps as pairs of lanes.
        const double steps = lanes * std::max(lanes / 4, 6 * row);
        size.states += pairs * reach.list[layer.period - 1].count() * electives * lanes;
        size.bytes += sizeof(float) * steps;
        most_steps = std::max(most_steps, steps);
    }
    constexpr double bytes_to_build_a_step = 32;
    size.bytes += std::max(sizeof(float) * size.states, bytes_to_build_a_step * most_steps);
    return size;
}

Lattice if_it_fits(Lattice lattice, double most_bytes) {
    const double bytes = bytes_to_induce(lattice);
    if (bytes > most_bytes) throw TooLarge(lattice.states(), bytes);
    return lattice;
}

/// Thins the nodes until the lattice is within the resolution's budget.
NodeCounts within_budget(const Model& model, const Layers& layers, NodeCounts counts,
                         const Resolution& resolution) {
    const Reach reach = find_reach(model, layers, false);
    const auto states = [&](const NodeCounts& c) {
        const int lanes = model.epidemic.remembers() ? c.epidemic * c.census_per_row : c.census;
        return reach.bed_nodes(c.beds) * std::min<double>(c.ward, reach.ward.count()) *
               std::min<double>(c.list, reach.list.back().count()) *
               (model.elective.remembers() ? c.elective : 1) * lanes * count_of(layers.all);
    };
    const double budget = std::min(resolution.states.in_all, resolution.states.per_period * model.periods);
    int percent = 100;
    while (percent > 10 && states(counts.scaled(percent / 100.0)) > budget) percent -= 3;
    return counts.scaled(percent / 100.0);
}

/// Solves on each of the resolution's lattices in turn, as the first `share` of the whole job.
Policy refine(const Model& model, const Layers& coarse, const Resolution& resolution,
              std::vector<Visits> visits, double share, double most_bytes, Work& work) {
    const int first_round = visits.empty() ? 0 : count_of(resolution.rounds) - 1;
    for (int round = first_round;; ++round) {
        // Each round takes several times as long as all before it.
        constexpr double earlier_share = 0.2;
        const int rounds_left = count_of(resolution.rounds) - 1 - round;
        const double end = share * std::pow(earlier_share, rounds_left);
        work.begin_stage(round > first_round ? earlier_share * end : 0, end);
        const NodeCounts counts = within_budget(model, coarse, resolution.rounds[round], resolution);
        Layers layers = build_layers(model, counts, false, most_bytes, work);
        const Reach reach = find_reach(model, layers, false);
        Policy policy(model,
                      if_it_fits(build_lattice(model, std::move(layers), counts, reach, visits), most_bytes),
                      {}, work);
        if (rounds_left == 0) return policy;
        visits = visits_of(policy, work);
    }
}

/// The ordinary patients of a few paths, with a margin for the rarer ones of a full simulation.
std::vector<Span> likely_ward(const std::vector<Visits>& visits) {
    constexpr double least_margin = 2;
    std::vector<Span> ranges;
    for (const Visits& visited : visits) {
        const auto [fewest, most] = std::minmax_element(visited.ward.begin(), visited.ward.end());
        const double margin = least_margin + 0.4 * (*most - *fewest);
        ranges.push_back({*fewest - margin, *most + margin});
    }
    return ranges;
}

Policy solve_exactly(const Model& model, const Layers& coarse, Size size, bool everything, double most_bytes,
                     Work& work) {
    if (size.bytes > most_bytes) throw TooLarge(size.states, size.bytes);
    const NodeCounts counts = NodeCounts::every_state(size.states > large ? 1e-5 : 1e-9);
    Layers layers = build_layers(model, counts, everything, most_bytes, work);
    const Reach reach = find_reach(model, layers, everything);
    Lattice lattice = if_it_fits(build_lattice(model, std::move(layers), counts, reach, {}), most_bytes);
    std::vector<Span> likely;
    if (lattice.states() > worth_a_pilot) {
        constexpr double pilot_share = 0.03;
        const Policy pilot =
            refine(model, coarse, Resolution::named("draft"), {}, pilot_share, most_bytes, work);
        likely = likely_ward(visits_of(pilot, work));
        work.begin_stage(pilot_share, 1);
    }
    return {model, std::move(lattice), likely, work};
}

}  // namespace

Policy solve(const Model& model, const Resolution& resolution, double most_bytes, Work& work,
             std::vector<Visits> visits) {
    work.begin_stage(0, 1);
    const Layers coarse =
        build_layers(model, Resolution::named("draft").rounds.front(), false, most_bytes, work);
    const Size exact = estimate_exact(model, coarse, false);
    const bool is_small =
        exact_slowness(model) * exact.bytes <= sizeof(float) * resolution.states.exact_up_to &&
        !has_long_tails(model);
    const bool asked_for = resolution.rounds.empty();
    if (!asked_for && !is_small)
        return refine(model, coarse, resolution, std::move(visits), 1, most_bytes, work);
    const double work_for_all =
        estimate_exact(model, coarse, true).bytes * (asked_for ? 1 : exact_slowness(model));
    return solve_exactly(model, coarse, exact, work_for_all <= sizeof(float) * small_enough_for_all,
                         most_bytes, work);
}

std::vector<Visits> visits_of(const Policy& policy, Work& work) {
    const Model& model = policy.model;
    Simulation trial(
        model, std::make_shared<Futures>(draw_futures(model, placement_paths, 0, Purpose::placement, work)),
        true);
    trial.follow(policy, {}, work);
    return trial.visits();
}

}  // namespace bedcore
