#pragma once

#include <vector>

#include "lattice/axis.h"
#include "model/distribution.h"

namespace bedcore {

/// Every `step`-th value from `low` to `high`.
struct Span {
    double low, high, step = 1;
    [[nodiscard]] double count() const { return (high - low) / step + 1; }
};

/// At most `count` whole-number nodes at the quantiles of evenly spaced normal scores, out to `reach`.
/// That spaces a symmetric variable evenly and a compounding one by its logarithm.
Axis place_by_quantiles(const Distribution& distribution, int count, double reach);

/// `count` nodes over all of `span`: close together among the `visited` values, and ever further apart
/// away from them. The middle visited value is a node.
Axis place_around(std::vector<double> visited, Span span, int count);

}  // namespace bedcore
