#pragma once

#include <vector>

#include "daily/chain.h"
#include "daily/stages.h"

namespace bedcore::daily {

/// All that the induction needs of one stage, whatever the price of a shortage.
///
/// Tables are (nodes, levels), in the money of the stage's day. Their rows are padded to whole vectors.
struct StageCosts {
    Grid<float> beds;     ///< Rent and idle beds, until the next review.
    Grid<float> missing;  ///< Patient-days without a bed, until then.
    /// What the refits change in those two, when every ward that can be is opened from that level.
    Grid<float> beds_in_refits, missing_in_refits;

    /// A node goes on to the next stage's nodes from its `first_next`, with the `chances` from its `start`.
    std::vector<int> first_next, start;
    std::vector<float> chances;
};

StageCosts costs_of(const Problem& problem, const Chain& chain, const Stages& stages, int index);

}  // namespace bedcore::daily
