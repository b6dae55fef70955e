#include "solver/decider.h"

#include <cmath>
#include <cstdlib>

#include "solver/bed_search.h"
#include "solver/choice.h"

namespace bedcore {

Decider::Decider(const Policy& policy) : policy_(policy), model_(policy.model), isolation_(policy.model) {
    for (int period = 1; period <= model_.periods; ++period) subsidies_.push_back(model_.subsidy_in(period));
}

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
    isolation_.locate(*layer_, nearest, state, arrivals);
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

    corners_.clear();
    weights_.clear();
    axes_->ward.locate(state.ordinary_patients).spread([&](int ward, double ward_weight) {
        choices_ = axes_->choices[ward];
        const float* table = policy_.costs_after(index, ward);
        elective.spread([&](int node, double elective_weight) {
            for (const auto& [lane, lane_weight] : lanes_) {
                corners_.push_back(table + KeptCosts::plane_at(*axes_, *layer_, ward, node, lane));
                weights_.push_back(static_cast<float>(ward_weight * elective_weight * lane_weight));
            }
        });
    });
}

void Decider::gather(Patch patch) {
    const int rows = axes_->list.size();
    plane_.resize(std::max(plane_.size(), product(choices_, rows) + product(2, lane_block)));
    const std::size_t from = product(patch.first_bed, rows) + patch.first_list;
    sources_.clear();
    for (const float* corner : corners_) sources_.push_back(corner + from);
    kernels().blend(plane_.data() + from, product(patch.last_bed, rows) + patch.last_list + 1 - from,
                    sources_.data(), weights_.data(), count_of(weights_));
}

// The cost at each bed node under its best referrals.
void Decider::price_referrals(Patch patch, double waiting, double most) {
    const auto [first_bed, last_bed, first_list, last_list] = patch;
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
        most_[i] = static_cast<float>(std::min(most, waiting - list[node]));
        penalty_[i] = 0;
    }
    referred_.resize(choices_);
    kernels().cheapest(&referred_[first_bed], &plane_[product(first_bed, list.size()) + first_list],
                       last_bed - first_bed + 1, list.size(),
                       {count_of(penalty_), per_patient_.data(), to_start_.data(), fewest_.data(),
                        most_.data(), penalty_.data()},
                       for_kernels(subsidies_[layer_->period - 1], most));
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

Decider::Referrals Decider::choose_referrals(Patch patch, double beds, double waiting, double most) const {
    const Axis& list = axes_->list;
    const Position at = axes_->beds.locate(beds, choices_);
    const CostCurve& subsidy = subsidies_[layer_->period - 1];
    const double per_slope = for_kernels(subsidy, most).per_slope;
    const auto at_node = [&](int node) {
        double cost = 0;
        at.spread([&](int bed, double share) { cost += share * plane_[product(bed, list.size()) + node]; });
        return cost;
    };
    Referrals best{0, after(at, waiting)};
    for (int node = patch.last_list - 1; node >= patch.first_list; --node) {
        const double start = at_node(node);
        const double slope = (at_node(node + 1) - start) / (list[node + 1] - list[node]);
        const double fewest = node + 1 == patch.last_list ? 0 : waiting - list[node + 1];
        const double count = std::clamp(std::floor((slope - subsidy.linear) * per_slope + 0.5), fewest,
                                        std::min(most, waiting - list[node]));
        const double cost = subsidy(count) + start + slope * (waiting - count - list[node]);
        if (cost < best.cost - tie * std::abs(best.cost)) best = {count, cost};
    }
    return best;
}

Decision Decider::decide(int period, const State& state, std::optional<double> beds) {
    locate(period, state);
    const Axis& list = axes_->list;
    const BedRange allowed = beds ? BedRange{*beds, *beds} : model_.allowed_beds(period, state);
    const double most = std::min(state.waiting, model_.most_referrals(period, state.subsidy_spent));
    const int first_list = std::min(list.locate(state.waiting - most).index, list.size() - 2);
    const Patch patch{axes_->beds.locate(allowed.low, choices_).index,
                      axes_->beds.locate(allowed.high, choices_).last(), first_list,
                      std::max(list.locate(state.waiting).last(), first_list + 1)};
    gather(patch);

    double chosen = allowed.low;
    if (allowed.low < allowed.high) {
        price_referrals(patch, state.waiting, most);
        chosen = choose_beds(model_, state.isolation_beds, allowed,
                             {axes_->beds, referred_.data(), patch.first_bed, patch.last_bed}, isolation_);
    }
    const Referrals referrals = choose_referrals(patch, chosen, state.waiting, most);
    const double value =
        referrals.cost + model_.costs.conversion(state.isolation_beds, chosen) + isolation_.with(chosen);
    return {{chosen, referrals.count}, std::max(0.0, value), outside_};
}

double Decider::cost_after(int period, const State& state, Action action) {
    locate(period, state);
    const Position at = axes_->beds.locate(action.isolation_beds, choices_);
    const double waiting = state.waiting - action.referrals;
    const int node = std::min(axes_->list.locate(waiting).index, axes_->list.size() - 2);
    gather({at.index, at.last(), node, node + 1});
    return after(at, waiting) + isolation_.with(action.isolation_beds);
}

}  // namespace bedcore
