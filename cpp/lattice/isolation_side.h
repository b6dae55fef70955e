#pragma once

#include <vector>

#include "lattice/census_outcomes.h"
#include "lattice/layers.h"

namespace bedcore {

/// Builds the isolation lanes and their steps, a period at a time. The arrival axes must be in place.
class IsolationSide {
public:
    IsolationSide(const Model& model, const NodeCounts& counts, bool whole_ward, Layers& layers, Work& work);

    /// Forecasts the period's census, places the next period's lanes, and links the two.
    void advance(int period);

private:
    /// A state that a lane can lead to.
    struct Successor {
        float patients, arrivals, chance;
    };
    using Successors = std::vector<Successor>;
    struct Inflow {
        int layer;
        Branch* branch;
        std::vector<Successors> by_lane;
    };

    /// Of one row's arrivals, those still in at the period's end.
    struct Admitted {
        std::vector<Distribution> given;  ///< For each number of arrivals.
        Distribution overall;
    };

    Inflow forecast(int layer, Branch& branch);
    [[nodiscard]] Admitted admit(const Distribution& arrivals) const;
    void forecast_lane(int row, int lane, const Admitted& admitted, const CensusOutcomes& outcomes,
                       Inflow& inflow) const;
    void place_lanes(int layer, const std::vector<const Inflow*>& inflows);
    [[nodiscard]] std::vector<Axis> whole_rows(const std::vector<Distribution>& spreads) const;
    [[nodiscard]] std::vector<Axis> share_out_lanes(const Layer& layer,
                                                    const std::vector<Distribution>& spreads) const;
    void link(const Inflow& inflow);
    void set_rows(int layer, std::vector<Axis> rows);
    void keep_whole_ward_reachable(int layer);

    const Model& model_;
    NodeCounts counts_;
    bool whole_ward_, remembers_;
    Layers& layers_;
    Work& work_;
    std::vector<std::vector<double>> chances_;  // For each layer and lane.
};

/// The chance given to the neighbours of the start, so that what follows from them is covered as well.
constexpr double neighbour_chance = 1e-3;

}  // namespace bedcore
