#pragma once

#include <vector>

#include "solver/bed_sweep.h"
#include "solver/kept_costs.h"

namespace bedcore {

/// A subsidy for at most `most` referrals, in the kernels' form.
Subsidy for_kernels(CostCurve subsidy, double most);

/// The second half of a backup: from the cost after the decision to the value before it.
///
/// Referrals are chosen first, for every number of beds. Conversion costs are linear, so the best number
/// of beds for every starting number then comes from two running minima, one from each side. Neither step
/// assumes that the value is convex.
class Choice {
public:
    Choice(const Model& model, const Lattice& lattice, Work& work);

    /// Copies what `kept` wants of a layer's `after`, and fills `values` unless that is null.
    void apply(int layer_index, const float* after, KeptCosts& kept, float* values);

private:
    /// Keeps each thread's on its own cache lines.
    struct alignas(64) Scratch : BedSweep::Scratch {};

    const Model& model_;
    const Lattice& lattice_;
    Work& work_;
    std::vector<Scratch> scratch_;
};

}  // namespace bedcore
