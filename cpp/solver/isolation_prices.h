#pragma once

#include <vector>

#include "lattice/lattice.h"

namespace bedcore {

/// A layer's expected shortage and idle cost, for each node of beds and each lane.
class IsolationPrices {
public:
    IsolationPrices(const Model& model, const Lattice& lattice, const Layer& layer);

    /// The whole period's, with the beds of a target node.
    [[nodiscard]] const float* all_days(int target) const { return &all_days_[product(target, lanes_)]; }
    /// Where beds are opened, the days of the refit have the starting beds, and the later days the target's.
    [[nodiscard]] const float* refit_days(int start) const { return &refit_days_[product(start, lanes_)]; }
    [[nodiscard]] const float* later_days(int target) const { return &later_days_[product(target, lanes_)]; }
    /// For each lane, the beds that cannot be converted back.
    [[nodiscard]] const float* occupied() const { return occupied_.data(); }

private:
    int lanes_;
    std::vector<float> all_days_, refit_days_, later_days_, occupied_;
};

}  // namespace bedcore
