#include "solver/choice.h"

#include <optional>

#include "solver/tables.h"

namespace bedcore {
namespace {

/// The period's expected shortage and idle cost, by node of `beds` and lane.
std::vector<float> price_isolation(const Model& model, const Layer& layer, const Axis& beds) {
    const int lanes = layer.lanes.padded();
    std::vector<float> costs(product(beds.size(), lanes), 0);
    for (const Branch& branch : layer.branches) {
        for (int lane = 0; lane < lanes; ++lane) {
            const CensusForecast& census = branch.census[std::min(lane, layer.lanes.count - 1)];
            const double mean = census.in_place().mean();
            for (int i = 0; i < beds.size(); ++i) {
                const double cost =
                    isolation_cost(model.costs, beds[i], mean, census.expected_shortage(beds[i]));
                costs[product(i, lanes) + lane] += static_cast<float>(branch.chance * cost);
            }
        }
    }
    return costs;
}

/// What all of a layer's sweeps share.
struct Prices {
    Prices(const Model& model, const Lattice& lattice, const Layer& layer)
        : starts(lattice.in(layer.period - 1).beds),
          targets(lattice.in(layer.period).beds),
          layout(model, lattice, layer),
          at_target(price_isolation(model, layer, targets)),
          none(layer.lanes.padded(), 0) {
        if (model.limits.conversion_delay) at_start = price_isolation(model, layer, starts);
        for (const double patients : layer.lanes.patients) {
            occupied.push_back(static_cast<float>(model.beds_to_hold(patients, model.start.isolation_beds)));
        }
    }

    const Axis& starts;
    const Axis& targets;
    ValueLayout layout;
    std::vector<float> at_target, at_start, none;
    std::vector<float> occupied;  // For each lane, the beds that cannot be converted back.
};

/// Chooses the beds from every starting number, for one ward node and one elective node.
class BedSweep {
public:
    BedSweep(const Model& model, const Lattice& lattice, const Layer& layer, const Prices& prices, int ward,
             int elective, float* values, Choice::Scratch& scratch)
        : model_(model),
          prices_(prices),
          targets_(prices.targets),
          choices_(lattice.in(layer.period).choices[ward]),
          rows_(lattice.in(layer.period).list.size()),
          lanes_(layer.lanes.padded()),
          delay_(model.limits.conversion_delay),
          exact_(lattice.counts.exact()),
          scratch_(scratch) {
        scratch.running.reserve(product(rows_, lanes_));
        scratch.lane_cost.resize(lanes_);
        for (int i = 0; i < prices.starts.size() && ward < prices.layout.ward_nodes(i); ++i) {
            const BedRange allowed =
                model.allowed_beds(prices.starts[i], lattice.in(layer.period).ward[ward]);
            starts_.push_back({i, prices.starts[i], allowed, values + prices.layout.at(i, ward, elective)});
        }
    }

    void run() {
        for (Start& start : starts_) convert_back(start);
        window_ = {};
        for (auto start = starts_.rbegin(); start != starts_.rend(); ++start) {
            convert_more(*start);
            try_between_nodes(*start);
        }
    }

private:
    struct Start {
        int index;
        double beds;
        BedRange allowed;
        float* value;
        bool unset = true;
    };
    /// The nodes that the running minimum covers, from the far end to the near one.
    struct Window {
        int far = -1, near = -1;
    };

    [[nodiscard]] int nodes_up_to(double beds) const {
        return std::min(choices_, targets_.count_up_to(beds));
    }
    [[nodiscard]] const float* referred(int target) const {
        return scratch_.referred.data() + product(target, rows_, lanes_);
    }

    template <class Cost>
    const float* each_lane(Cost cost) {
        float* out = scratch_.lane_cost.data();
        for (int lane = 0; lane < lanes_; ++lane) out[lane] = cost(lane);
        return out;
    }

    void offer(Start& start, Option option) const {
        kernels().relax(start.value, 0, start.unset, option, rows_, lanes_);
        start.unset = false;
    }

    /// Brings the running minimum to `wanted`, extending it where the far end has not moved. It is held
    /// as the cost from the near end, converting included.
    template <class LaneCost>
    void slide(Window wanted, int direction, LaneCost lane_cost) {
        const bool extends = window_.far == wanted.far && (wanted.near - window_.near) * direction >= 0;
        for (int node = extends ? window_.near + direction : wanted.far; node != wanted.near + direction;
             node += direction) {
            const bool first = node == wanted.far;
            const double shift =
                first ? 0 : model_.costs.conversion(targets_[node], targets_[node - direction]);
            kernels().relax(scratch_.running.data(), static_cast<float>(shift), first,
                            {referred(node), nullptr, 0, lane_cost(node)}, rows_, lanes_);
        }
        window_ = wanted;
    }

    void convert_back(Start& start) {
        const Window wanted{nodes_up_to(start.allowed.low - 1),
                            nodes_up_to(std::min(start.allowed.high, start.beds - 1)) - 1};
        if (wanted.far > wanted.near) return;
        slide(wanted, 1, [&](int node) {
            const auto beds = static_cast<float>(targets_[node]);
            const float* cost = &prices_.at_target[product(node, lanes_)];
            const float* occupied = prices_.occupied.data();
            return each_lane([=](int lane) { return cost[lane] + (beds < occupied[lane] ? forbidden : 0); });
        });
        const auto conversion =
            static_cast<float>(model_.costs.conversion(start.beds, targets_[wanted.near]));
        offer(start, {scratch_.running.data(), nullptr, 0, each_lane([=](int) { return conversion; })});
    }

    void convert_more(Start& start) {
        const Window wanted{nodes_up_to(start.allowed.high) - 1,
                            nodes_up_to(std::max(start.allowed.low, start.beds) - 1)};
        if (wanted.far < wanted.near) return;
        slide(wanted, -1, [&](int node) {
            return delay_ ? prices_.none.data() : &prices_.at_target[product(node, lanes_)];
        });
        const auto conversion =
            static_cast<float>(model_.costs.conversion(start.beds, targets_[wanted.near]));
        const float* waiting = delay_ ? &prices_.at_start[product(start.index, lanes_)] : prices_.none.data();
        offer(start, {scratch_.running.data(), nullptr, 0,
                      each_lane([=](int lane) { return conversion + waiting[lane]; })});
    }

    /// The best choice is often to stay, or to go as far as a limit lets, and those need not be nodes.
    void try_between_nodes(Start& start) {
        const BedRange allowed = start.allowed;
        const auto is_node = [&](double beds) {
            return targets_[targets_.locate(beds, choices_).index] == beds;
        };
        if (!is_node(allowed.low)) try_beds(start, allowed.low, 0);
        if (allowed.high != allowed.low && !is_node(allowed.high)) try_beds(start, allowed.high, 0);
        if (allowed.low < start.beds && start.beds < allowed.high && !is_node(start.beds))
            try_beds(start, start.beds, 0);

        const bool must_shrink = allowed.high < start.beds;
        if (must_shrink) try_beds(start, start.beds, start.beds);
        if (must_shrink || !exact_) try_occupied_beds(start);
    }

    /// In the lanes that have at least `least_occupied` beds occupied, and none of those given up.
    void try_beds(Start& start, double beds, double least_occupied) {
        const Position at = targets_.locate(beds, choices_);
        const auto share = static_cast<float>(at.share);
        const bool priced_at_start = delay_ && beds >= start.beds;
        const float* low = priced_at_start ? &prices_.at_start[product(start.index, lanes_)]
                                           : &prices_.at_target[product(at.index, lanes_)];
        const float* high = priced_at_start ? low : &prices_.at_target[product(at.last(), lanes_)];
        const auto conversion = static_cast<float>(model_.costs.conversion(start.beds, beds));
        const auto least = static_cast<float>(least_occupied);
        const float most = beds < start.beds ? static_cast<float>(beds) : forbidden;
        const float* occupied = prices_.occupied.data();
        offer(start, {referred(at.index), referred(at.last()), share, each_lane([=](int lane) {
                          const float barred = (occupied[lane] < least ? forbidden : 0) +
                                               (occupied[lane] > most ? forbidden : 0);
                          return conversion + low[lane] + share * (high[lane] - low[lane]) + barred;
                      })});
    }

    /// Converting back every free bed leads each lane to its own number of beds.
    void try_occupied_beds(Start& start) {
        const auto low = static_cast<float>(start.allowed.low);
        const auto beds = static_cast<float>(start.beds);
        const auto to_ordinary = static_cast<float>(model_.costs.to_ordinary);
        const float* occupied = prices_.occupied.data();
        if (std::none_of(occupied, occupied + lanes_, [=](float x) { return low < x && x < beds; })) return;
        if (!occupied_ready_) gather_occupied();
        offer(start, {scratch_.occupied.data(), nullptr, 0, each_lane([=](int lane) {
                          const float barred = (occupied[lane] <= low ? forbidden : 0) +
                                               (occupied[lane] >= beds ? forbidden : 0);
                          return to_ordinary * (beds - occupied[lane]) + barred;
                      })});
    }

    void gather_occupied() {
        float* out = scratch_.occupied.reserve(product(rows_, lanes_));
        for (int lane = 0; lane < lanes_; ++lane) {
            const Position at = targets_.locate(prices_.occupied[lane], choices_);
            const auto share = static_cast<float>(at.share);
            const auto between = [&](float low, float high) { return low + share * (high - low); };
            const float isolation = between(prices_.at_target[product(at.index, lanes_) + lane],
                                            prices_.at_target[product(at.last(), lanes_) + lane]);
            for (int row = 0; row < rows_; ++row) {
                const std::size_t cell = product(row, lanes_) + lane;
                out[cell] = isolation + between(referred(at.index)[cell], referred(at.last())[cell]);
            }
        }
        occupied_ready_ = true;
    }

    const Model& model_;
    const Prices& prices_;
    const Axis& targets_;
    int choices_, rows_, lanes_;
    bool delay_, exact_, occupied_ready_ = false;
    Choice::Scratch& scratch_;
    std::vector<Start> starts_;
    Window window_;
};

}  // namespace

Subsidy subsidy_of(const Model& model) {
    const CostCurve& curve = model.costs.subsidy;
    return {static_cast<float>(curve.linear), static_cast<float>(curve.quadratic),
            static_cast<float>(1 / std::max(2 * curve.quadratic, 1e-20)),
            static_cast<float>(model.most_referrals(1e15))};
}

Choice::Choice(const Model& model, const Lattice& lattice, Work& work)
    : model_(model), lattice_(lattice), work_(work), scratch_(work.threads()) {}

void Choice::apply(const Layer& layer, const float* after, float* kept, float* values) {
    const PeriodAxes& axes = lattice_.in(layer.period);
    const AfterLayout layout(lattice_, layer);
    const int rows = axes.list.size();
    const int lanes = layer.lanes.padded();
    const int electives = layer.last_elective.size();
    const std::vector<float> list(axes.list.nodes().begin(), axes.list.nodes().end());
    const Subsidy subsidy = subsidy_of(model_);
    std::optional<Prices> prices;
    if (values != nullptr) prices.emplace(model_, lattice_, layer);

    const double operations = 10.0 * static_cast<double>(lattice_.values_in(layer, lanes));
    work_.for_each(axes.ward.size() * electives, operations, [&](int task, int thread) {
        const int ward = task / electives;
        const int elective = task % electives;
        float* referred = scratch_[thread].referred.reserve(product(axes.beds.size(), rows, lanes));
        for (int beds = 0; beds < axes.choices[ward]; ++beds) {
            const float* tile = after + layout.working(ward, beds, elective);
            if (prices)
                kernels().refer(referred + product(beds, rows, lanes), tile, list.data(), rows, lanes,
                                subsidy);
            kernels().transpose(kept + layout.kept(ward, elective, 0) + product(beds, rows),
                                product(axes.choices[ward], rows), tile, rows, lanes, layer.lanes.count);
        }
        if (prices)
            BedSweep(model_, lattice_, layer, *prices, ward, elective, values, scratch_[thread]).run();
    });
}

}  // namespace bedcore
