#include "solver/bed_sweep.h"

#include <utility>

namespace bedcore {
namespace {

float bar_if(bool barred) { return barred ? forbidden : 0; }

}  // namespace

BedSweep::BedSweep(const Model& model, const Lattice& lattice, const Layer& layer,
                   const IsolationPrices& prices, int ward, Scratch& scratch)
    : model_(model),
      prices_(prices),
      starts_(lattice.in(layer.period - 1).beds),
      targets_(lattice.in(layer.period).beds),
      period_(layer.period),
      ward_(ward),
      ordinary_patients_(lattice.in(layer.period).ward[ward]),
      choices_(lattice.in(layer.period).choices[ward]),
      rows_(lattice.in(layer.period).list.size()),
      lanes_(layer.lanes.padded()),
      exact_(lattice.counts.exact()),
      scratch_(scratch) {
    scratch.running.reserve(product(rows_, lanes_));
    scratch.lane_cost.resize(lanes_);
    scratch.start_cost.resize(lanes_);
}

void BedSweep::fill(float* values, const ValueLayout& layout, int elective) {
    std::vector<Start> starts;
    for (int node = 0; node < starts_.size() && ward_ < layout.ward_nodes(node); ++node) {
        starts.push_back({node, starts_[node],
                          model_.allowed_beds(period_, starts_[node], ordinary_patients_),
                          values + layout.at(node, ward_, elective)});
    }
    for (Start& start : starts) offer_fewer_beds(start);
    window_ = {};
    for (auto start = starts.rbegin(); start != starts.rend(); ++start) {
        offer_as_many_or_more(*start);
        offer_between_nodes(*start);
    }
}

template <class Cost>
const float* BedSweep::each_lane(Cost cost) {
    float* out = scratch_.lane_cost.data();
    const int lanes = lanes_;
    for (int lane = 0; lane < lanes; ++lane) out[lane] = cost(lane);
    return out;
}

void BedSweep::offer(Start& start, Option option) const {
    kernels().relax(start.value, 0, start.unset, option, rows_, lanes_);
    start.unset = false;
}

// Offers the nodes of `wanted` at `extra` more in each lane. The running minimum is extended where its far
// end has not moved. It is held as the cost from the near end, converting included.
template <class LaneCost>
void BedSweep::offer_window(Start& start, Window wanted, int direction, const float* extra,
                            LaneCost lane_cost) {
    const bool extends = window_.far == wanted.far && (wanted.near - window_.near) * direction >= 0;
    const int first_new = extends ? window_.near + direction : wanted.far;
    window_ = wanted;
    float* running = scratch_.running.data();
    for (int node = first_new; node != wanted.near + direction; node += direction) {
        const bool first = node == wanted.far;
        const float shift = first ? 0 : conversion(targets_[node], targets_[node - direction]);
        const Option option{referred(node), nullptr, 0, lane_cost(node)};
        if (node == wanted.near && !first) {
            kernels().relax_both(running, shift, option, start.value, std::exchange(start.unset, false),
                                 extra, rows_, lanes_);
            return;
        }
        kernels().relax(running, shift, first, option, rows_, lanes_);
    }
    offer(start, {running, nullptr, 0, extra});
}

void BedSweep::offer_fewer_beds(Start& start) {
    const Window wanted{nodes_up_to(start.allowed.low - 1),
                        nodes_up_to(std::min(start.allowed.high, start.beds - 1)) - 1};
    if (wanted.far > wanted.near) return;
    std::vector<float>& extra = scratch_.start_cost;
    std::fill(extra.begin(), extra.end(), conversion(start.beds, targets_[wanted.near]));
    offer_window(start, wanted, 1, extra.data(), [&](int node) {
        const auto beds = static_cast<float>(targets_[node]);
        const float barred = bar_unless_step(node);
        const float* cost = prices_.all_days(node);
        const float* occupied = prices_.occupied();
        return each_lane([=](int lane) { return cost[lane] + barred + bar_if(beds < occupied[lane]); });
    });
}

void BedSweep::offer_as_many_or_more(Start& start) {
    const Window wanted{nodes_up_to(start.allowed.high) - 1,
                        nodes_up_to(std::max(start.allowed.low, start.beds) - 1)};
    if (wanted.far < wanted.near) return;
    const float converting = conversion(start.beds, targets_[wanted.near]);
    const float* refit = prices_.refit_days(start.node);
    float* extra = scratch_.start_cost.data();
    std::transform(refit, refit + lanes_, extra, [=](float cost) { return converting + cost; });
    offer_window(start, wanted, -1, extra, [&](int node) {
        const float barred = bar_unless_step(node);
        const float* cost = prices_.later_days(node);
        return each_lane([=](int lane) { return cost[lane] + barred; });
    });
}

// The best choice is often to stay, or to go as far as a limit lets, and those need not be nodes.
void BedSweep::offer_between_nodes(Start& start) {
    const BedRange allowed = start.allowed;
    const auto offer_if_missed = [&](double beds) {
        const bool is_node = targets_[targets_.locate(beds, choices_).index] == beds;
        if (!is_node || !model_.steps.can_move_to(beds)) offer_beds(start, beds, 0);
    };
    offer_if_missed(allowed.low);
    if (allowed.high != allowed.low) offer_if_missed(allowed.high);
    if (allowed.low < start.beds && start.beds < allowed.high) offer_if_missed(start.beds);

    // Where the limits ask for fewer beds, occupied ones stay open all the same.
    const bool must_shrink = allowed.high < start.beds;
    if (must_shrink) offer_beds(start, start.beds, start.beds);
    if (must_shrink || !(exact_ || model_.steps.by_wards())) offer_to_return_free_beds(start);
}

// In the lanes that have at least `least_occupied` beds occupied, and none of those given up.
void BedSweep::offer_beds(Start& start, double beds, double least_occupied) {
    const Position at = targets_.locate(beds, choices_);
    const auto share = static_cast<float>(at.share);
    const bool returns = beds < start.beds;
    const float* low = returns ? prices_.all_days(at.index) : prices_.later_days(at.index);
    const float* high = returns ? prices_.all_days(at.last()) : prices_.later_days(at.last());
    const float* refit = prices_.refit_days(start.node);
    const float refits = returns ? 0 : 1;
    const float converting = conversion(start.beds, beds);
    const auto least = static_cast<float>(least_occupied);
    const float most = returns ? static_cast<float>(beds) : forbidden;
    const float* occupied = prices_.occupied();
    const float* lane_cost = each_lane([=](int lane) {
        const float barred = bar_if(occupied[lane] < least) + bar_if(occupied[lane] > most);
        return converting + (low[lane] + refits * refit[lane]) + share * (high[lane] - low[lane]) + barred;
    });
    offer(start, {referred(at.index), referred(at.last()), share, lane_cost});
}

// Converting back every free bed leads each lane to its own number of beds.
void BedSweep::offer_to_return_free_beds(Start& start) {
    const auto low = static_cast<float>(start.allowed.low);
    const auto beds = static_cast<float>(start.beds);
    const auto to_ordinary = static_cast<float>(model_.costs.to_ordinary);
    const float* occupied = prices_.occupied();
    if (std::none_of(occupied, occupied + lanes_, [=](float x) { return low < x && x < beds; })) return;
    if (!emptied_priced_) price_emptied_ward();
    const float* lane_cost = each_lane([=](int lane) {
        const float barred = bar_if(occupied[lane] <= low) + bar_if(occupied[lane] >= beds);
        return to_ordinary * (beds - occupied[lane]) + barred;
    });
    offer(start, {scratch_.emptied.data(), nullptr, 0, lane_cost});
}

void BedSweep::price_emptied_ward() {
    float* out = scratch_.emptied.reserve(product(rows_, lanes_));
    for (int lane = 0; lane < lanes_; ++lane) {
        const Position at = targets_.locate(prices_.occupied()[lane], choices_);
        const auto share = static_cast<float>(at.share);
        const auto between = [&](float low, float high) { return low + share * (high - low); };
        const float isolation = between(prices_.all_days(at.index)[lane], prices_.all_days(at.last())[lane]);
        for (int row = 0; row < rows_; ++row) {
            const std::size_t cell = product(row, lanes_) + lane;
            out[cell] = isolation + between(referred(at.index)[cell], referred(at.last())[cell]);
        }
    }
    emptied_priced_ = true;
}

}  // namespace bedcore
