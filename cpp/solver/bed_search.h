#pragma once

#include "lattice/axis.h"
#include "solver/isolation_cost.h"

namespace bedcore {

/// Costs this close are a tie at single precision, and the smaller action wins.
constexpr double tie = 4e-7;

/// The cost of all but conversions and the period's isolation ward, at the bed nodes from `first` to `last`.
struct CostByBeds {
    const Axis& nodes;
    const float* costs;  ///< Indexed as the nodes are.
    int first, last;
};

/// The best of the `allowed` beds, for a hospital that has `now`.
double choose_beds(const Model& model, double now, BedRange allowed, const CostByBeds& rest,
                   const IsolationCost& isolation);

}  // namespace bedcore
