#pragma once

#include <vector>

#include "solver/next_values.h"

namespace bedcore {

/// The first half of a backup: from the next period's values to this one's cost after the decision.
///
/// Given the beds, the two wards move independently, so the expectation is three small products in a row:
/// along the lanes (isolation ward), across ward nodes (discharges), and down the list (admissions).
/// They run back to back for each number of beds, while its values are still in cache.
class Expectation {
public:
    Expectation(const Model& model, const Lattice& lattice, Work& work);

    /// Adds one branch's share to `after`, or overwrites it if the branch is the layer's `first`.
    /// `next_values` is null in the last period.
    void apply(const Layer& layer, const Branch& branch, const float* next_values, float* after, bool first);

    [[nodiscard]] double multiply_adds() const;

private:
    /// One thread's working space, on its own cache lines.
    struct alignas(64) Scratch {
        NextValues::Scratch next;
        Buffer part;
    };

    const Model& model_;
    const Lattice& lattice_;
    Work& work_;
    std::vector<Scratch> scratch_;
};

}  // namespace bedcore
