#pragma once

#include <vector>

#include "solver/isolation_prices.h"
#include "solver/tables.h"
#include "support/buffer.h"

namespace bedcore {

/// Chooses the beds from every starting number, for one ward node and one elective node.
///
/// Each way to set the beds is offered to a start's tile, which keeps the least cost in every cell. The bed
/// nodes on one side of a start are offered together, as a running minimum that the next start extends.
/// Numbers between nodes are offered one by one.
class BedSweep {
public:
    /// One thread's working space.
    struct Scratch {
        Buffer referred;  ///< The caller fills this: a tile for each target, under the best referrals.
        Buffer running, emptied;
        std::vector<float> lane_cost, start_cost;
    };

    BedSweep(const Model& model, const Lattice& lattice, const Layer& layer, const IsolationPrices& prices,
             int ward, Scratch& scratch);

    void fill(float* values, const ValueLayout& layout, int elective);

private:
    struct Start {
        int node;
        double beds;
        BedRange allowed;
        float* value;
        bool unset = true;
    };
    /// The target nodes that the running minimum covers, from the far end to the one next to the start.
    struct Window {
        int far = -1, near = -1;
    };

    void offer_fewer_beds(Start& start);
    void offer_as_many_or_more(Start& start);
    void offer_between_nodes(Start& start);
    void offer_beds(Start& start, double beds, double least_occupied);
    void offer_to_return_free_beds(Start& start);
    void offer(Start& start, Option option) const;

    template <class LaneCost>
    void offer_window(Start& start, Window wanted, int direction, const float* extra, LaneCost lane_cost);
    template <class Cost>
    const float* each_lane(Cost cost);
    void price_emptied_ward();

    [[nodiscard]] int nodes_up_to(double beds) const {
        return std::min(choices_, targets_.count_up_to(beds));
    }
    [[nodiscard]] float conversion(double from, double to) const {
        return static_cast<float>(model_.costs.conversion(from, to));
    }
    [[nodiscard]] float bar_unless_step(int target) const {
        return model_.steps.can_move_to(targets_[target]) ? 0 : forbidden;
    }
    [[nodiscard]] const float* referred(int target) const {
        return scratch_.referred.data() + product(target, rows_, lanes_);
    }

    const Model& model_;
    const IsolationPrices& prices_;
    const Axis &starts_, &targets_;
    int period_, ward_;
    double ordinary_patients_;
    int choices_, rows_, lanes_;
    bool exact_, emptied_priced_ = false;
    Scratch& scratch_;
    Window window_;
};

}  // namespace bedcore
