#include "solver/decider.h"

#include <cmath>
#include <cstdlib>

#include "solver/choice.h"
#include "solver/tables.h"

namespace bedcore {
namespace {

/// Costs this close are a tie at single precision, and the smaller action wins.
constexpr double tie = 4e-7;

}  // namespace

Decider::Decider(const Policy& policy)
    : policy_(policy), model_(policy.model), subsidy_(subsidy_of(policy.model)) {}

int Decider::find_layer(int period, int peak) {
    const Layers& layers = policy_.lattice.layers;
    const bool known_in_advance = model_.first_peak == model_.last_peak;
    if (known_in_advance && (peak == peak_not_seen || peak == model_.first_peak))
        return layers.first_of(period);
    const int wanted = relevant_peak(model_, peak);
    int nearest = layers.first_of(period);
    for (int i = nearest + 1; i < layers.end_of(period); ++i) {
        if (std::abs(layers.all[i].peak - wanted) < std::abs(layers.all[nearest].peak - wanted)) nearest = i;
    }
    outside_ =
        layers.all[nearest].peak != wanted || (model_.first_peak == peak_not_seen && peak != peak_not_seen);
    return nearest;
}

void Decider::locate_isolation(const State& state) {
    const IsolationLanes& lanes = layer_->lanes;
    const Axis& last = layer_->last_epidemic;
    const double arrivals = model_.epidemic.remembers() ? state.last_epidemic : 0;
    const bool exact = policy_.lattice.counts.exact();
    const Position between_rows = last.locate(arrivals);
    outside_ |= !last.covers(arrivals) && model_.epidemic.looks_back_in(layer_->period);
    int nearest = 0;
    lanes_.clear();
    between_rows.spread([&](int row, double row_weight) {
        const Axis& axis = lanes.rows[row];
        const double patients = lanes.along_line(state.isolation_patients, arrivals, last[row]);
        const Position at = axis.locate_extended(patients);
        at.spread(
            [&](int i, double share) { lanes_.emplace_back(lanes.row_starts[row] + i, row_weight * share); });
        if (row != between_rows.nearest()) return;
        nearest = lanes.row_starts[row] + at.nearest();
        const bool far_out =
            axis.size() == 1 ? std::abs(patients - axis.front()) > 1 : at.share <= -1 || at.share >= 2;
        outside_ |= exact ? !axis.covers(patients) : far_out;
    });
    mean_patients_ = 0;
    for (int i = 0; i < count_of(layer_->branches); ++i) {
        const Branch& branch = layer_->branches[i];
        census_[i] = {branch.census[nearest], census_moments(model_, layer_->period, state.isolation_patients,
                                                             arrivals, branch.peak)};
        mean_patients_ += branch.chance * census_[i].mean();
    }
}

void Decider::locate(int period, const State& state) {
    const Lattice& lattice = policy_.lattice;
    outside_ = false;
    const int index = find_layer(period, state.peak);
    layer_ = &lattice.layers.all[index];
    axes_ = &lattice.in(period);
    locate_isolation(state);

    const Axis& electives = layer_->last_elective;
    const double last_elective = model_.elective.remembers() ? state.last_elective : 0;
    const Position elective = electives.locate_extended(last_elective);
    const bool elective_out =
        lattice.counts.exact() ? !electives.covers(last_elective) : std::abs(elective.share - 0.5) >= 1.5;
    outside_ |= (elective_out && model_.elective.looks_back_in(period)) ||
                !axes_->ward.covers(state.ordinary_patients) || !axes_->list.covers(state.waiting) ||
                !axes_->beds.covers(state.isolation_beds);
    if (lattice.counts.exact()) outside_ |= axes_->beds.locate(state.isolation_beds).share != 0;

    const AfterLayout layout(lattice, *layer_);
    const float* table = policy_.after.data() + policy_.layer_starts[index];
    corners_.clear();
    weights_.clear();
    axes_->ward.locate(state.ordinary_patients).spread([&](int ward, double ward_weight) {
        choices_ = axes_->choices[ward];
        elective.spread([&](int node, double elective_weight) {
            for (const auto& [lane, lane_weight] : lanes_) {
                corners_.push_back(table + layout.kept(ward, node, lane));
                weights_.push_back(static_cast<float>(ward_weight * elective_weight * lane_weight));
            }
        });
    });
}

void Decider::gather(int first_bed, int last_bed, int first_list, int last_list) {
    const int rows = axes_->list.size();
    plane_.resize(std::max(plane_.size(), product(choices_, rows) + product(2, lane_block)));
    const std::size_t from = product(first_bed, rows) + first_list;
    sources_.clear();
    for (const float* corner : corners_) sources_.push_back(corner + from);
    kernels().blend(plane_.data() + from, product(last_bed, rows) + last_list + 1 - from, sources_.data(),
                    weights_.data(), count_of(weights_));
}

void Decider::prepare_referrals(double waiting, int first_list, int last_list) {
    const Axis& list = axes_->list;
    const std::size_t padded = product((last_list - first_list + lane_block - 1) / lane_block, lane_block);
    for (std::vector<float>* values : {&per_patient_, &to_start_, &fewest_, &most_})
        values->assign(padded, 0);
    penalty_.assign(padded, forbidden);
    for (int node = first_list; node < last_list; ++node) {
        const int i = node - first_list;
        // The last stretch also serves lists beyond the lattice.
        const double top = node + 2 == list.size() ? unlimited : list[node + 1];
        per_patient_[i] = static_cast<float>(1 / (list[node + 1] - list[node]));
        to_start_[i] = static_cast<float>(waiting - list[node]);
        fewest_[i] = static_cast<float>(std::max(0.0, waiting - top));
        most_[i] = static_cast<float>(model_.most_referrals(waiting - list[node]));
        penalty_[i] = 0;
    }
}

double Decider::after(Position beds, double waiting) const {
    const Axis& list = axes_->list;
    const int node = std::min(list.locate(waiting).index, list.size() - 2);
    const Position along{node, (waiting - list[node]) / (list[node + 1] - list[node])};
    double cost = 0;
    beds.spread([&](int bed, double bed_weight) {
        along.spread([&](int i, double weight) {
            cost += bed_weight * weight * plane_[product(bed, list.size()) + i];
        });
    });
    return cost;
}

double Decider::expected_isolation_cost(double beds_before, double beds_after) const {
    const double usable_beds = model_.usable_beds(beds_before, beds_after);
    double shortage = 0;
    for (int i = 0; i < count_of(layer_->branches); ++i) {
        shortage += layer_->branches[i].chance * census_[i].expected_shortage(usable_beds);
    }
    return isolation_cost(model_.costs, usable_beds, mean_patients_, shortage);
}

double Decider::choose_beds(const State& state, BedRange allowed, int first_bed, int last_bed) const {
    const Axis& nodes = axes_->beds;
    const Costs& costs = model_.costs;
    const double now = state.isolation_beds;
    const double block = model_.limits.conversion_block;

    // The cost with the best referrals, along the stretch from one node to the next.
    const auto stretch_from = [&](int node) {
        const double start = nodes[node];
        const double cost = referred_[node];
        const double slope = node < last_bed ? (referred_[node + 1] - cost) / (nodes[node + 1] - start) : 0;
        return [=, &costs](double beds) {
            return costs.conversion(now, beds) + cost + slope * std::max(0.0, beds - start);
        };
    };
    const auto isolation = [&](double beds) { return expected_isolation_cost(now, beds); };
    const auto priced = [&](double beds) {
        return Candidate{beds, stretch_from(nodes.locate(beds, choices_).index)(beds) + isolation(beds)};
    };
    Candidate best = priced(std::clamp(now, allowed.low, allowed.high));
    const auto consider = [&](Candidate other) {
        const double margin = tie * std::abs(best.cost);
        const bool smaller = std::abs(other.beds - now) < std::abs(best.beds - now);
        if (other.cost < best.cost + (smaller ? margin : -margin)) best = other;
    };
    // Between two nodes, and on one side of today's beds, the total is convex.
    const auto search = [&](int node, double low, double high) {
        if (low > high) return;
        const auto rest = stretch_from(node);
        const double least_short = std::max(0.0, mean_patients_ - model_.usable_beds(now, high));
        const double least_idle = std::max(0.0, model_.usable_beds(now, low) - mean_patients_);
        const double bound =
            std::min(rest(low), rest(high)) + costs.shortage * least_short + costs.idle_bed * least_idle;
        if (bound > best.cost + tie * std::abs(best.cost)) return;
        const auto total = [&](double beds) { return rest(beds) + isolation(beds); };
        while (low < high) {
            const double middle = low + block * std::floor((high - low) / block / 2);
            const double gain = total(middle) - total(middle + block);
            if (gain > 0 || (gain == 0 && middle < now)) {
                low = middle + block;
            } else {
                high = middle;
            }
        }
        consider({low, total(low)});
    };
    // A good first guess lets most stretches be skipped.
    consider(priced(std::clamp(model_.beds_to_hold(mean_patients_, now), allowed.low, allowed.high)));
    const double off_nodes = model_.beds_to_hold(nodes.front(), now) - nodes.front();
    double low = allowed.low;
    for (int node = first_bed; node <= last_bed; ++node) {
        const double next = node < last_bed ? nodes[node + 1] + off_nodes : unlimited;
        const double high = std::min(allowed.high, next - block);
        search(node, low, std::min(high, now - block));
        search(node, std::max(low, now), high);
        low = std::max(low, next);
    }
    return best.beds;
}

Decision Decider::decide(int period, const State& state) {
    locate(period, state);
    const Axis& list = axes_->list;
    const BedRange allowed = model_.allowed_beds(state);
    const int first_bed = axes_->beds.locate(allowed.low, choices_).index;
    const int last_bed = axes_->beds.locate(allowed.high, choices_).last();
    const double shortest = state.waiting - model_.most_referrals(state.waiting);
    const int first_list = std::min(list.locate(shortest).index, list.size() - 2);
    const int last_list = std::max(list.locate(state.waiting).last(), first_list + 1);

    gather(first_bed, last_bed, first_list, last_list);
    prepare_referrals(state.waiting, first_list, last_list);
    referred_.resize(choices_);
    kernels().cheapest(&referred_[first_bed], &plane_[product(first_bed, list.size()) + first_list],
                       last_bed - first_bed + 1, list.size(),
                       {count_of(penalty_), per_patient_.data(), to_start_.data(), fewest_.data(),
                        most_.data(), penalty_.data()},
                       subsidy_);
    const double beds = choose_beds(state, allowed, first_bed, last_bed);

    const Position at = axes_->beds.locate(beds, choices_);
    const CostCurve& subsidy = model_.costs.subsidy;
    const auto at_node = [&](int node) {
        double cost = 0;
        at.spread([&](int bed, double share) { cost += share * plane_[product(bed, list.size()) + node]; });
        return cost;
    };
    double referrals = 0;
    double best = after(at, state.waiting);
    for (int node = last_list - 1; node >= first_list; --node) {
        const double start = at_node(node);
        const double slope = (at_node(node + 1) - start) / (list[node + 1] - list[node]);
        const double fewest = node + 1 == last_list ? 0 : state.waiting - list[node + 1];
        const double count = std::clamp(std::floor((slope - subsidy.linear) * subsidy_.per_slope + 0.5),
                                        fewest, model_.most_referrals(state.waiting - list[node]));
        const double cost = subsidy(count) + start + slope * (state.waiting - count - list[node]);
        if (cost >= best - tie * std::abs(best)) continue;
        best = cost;
        referrals = count;
    }
    const double value = best + model_.costs.conversion(state.isolation_beds, beds) +
                         expected_isolation_cost(state.isolation_beds, beds);
    return {{beds, referrals}, std::max(0.0, value), outside_};
}

double Decider::cost_after(int period, const State& state, Action action) {
    locate(period, state);
    const Position at = axes_->beds.locate(action.isolation_beds, choices_);
    const double waiting = state.waiting - action.referrals;
    const int node = std::min(axes_->list.locate(waiting).index, axes_->list.size() - 2);
    gather(at.index, at.last(), node, node + 1);
    return after(at, waiting) + expected_isolation_cost(state.isolation_beds, action.isolation_beds);
}

}  // namespace bedcore
