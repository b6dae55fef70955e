#pragma once

#include "daily/problem.h"

namespace bedcore::daily {

struct Solution {
    double cost = 0;  ///< The mean over the paths.
    /// (paths, days): the isolation beds, and those that are ready. Today's are the same on every path.
    Grid<int> held, usable;
};

/// Backward induction over reviews, levels and nodes. A node is an equal share of the paths, sorted by their
/// patients as the review begins. Each node makes one choice, and each path carries its own cost of it.
Solution solve(const Problem& problem);

/// Opening all that the limits allow at every review, on one path. It has no cost.
Solution safest(const Problem& problem);

}  // namespace bedcore::daily
