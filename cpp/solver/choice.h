#pragma once

#include <vector>

#include "lattice/lattice.h"
#include "support/buffer.h"

namespace bedcore {

Subsidy subsidy_of(const Model& model);

/// The second half of a backup: from the cost after the decision to the value before it.
///
/// Referrals are chosen first, for every number of beds. Conversion costs are linear, so the best number
/// of beds for every starting number then comes from two running minima, one from each side. Neither step
/// assumes that the value is convex.
class Choice {
public:
    Choice(const Model& model, const Lattice& lattice, Work& work);

    /// Copies `after` into `kept`, in the policy's layout, and fills `values` unless that is null.
    void apply(const Layer& layer, const float* after, float* kept, float* values);

    struct alignas(64) Scratch {
        Buffer referred, running, occupied;
        std::vector<float> lane_cost;
    };

private:
    const Model& model_;
    const Lattice& lattice_;
    Work& work_;
    std::vector<Scratch> scratch_;
};

}  // namespace bedcore
