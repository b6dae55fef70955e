#pragma once

#include <vector>

namespace bedcore {

/// Every step from `low` to `high` isolation beds.
struct BedRange {
    double low, high;
    [[nodiscard]] bool holds(double beds) const { return low <= beds && beds <= high; }
};

/// The numbers of isolation beds that conversions can make: whole blocks from today's number, or whole wards.
/// Today's number, `from`, is always a step.
struct BedSteps {
    double block = 1;
    std::vector<double> ward_totals;  ///< 0, then the running total of the wards. Empty: blocks.

    [[nodiscard]] bool by_wards() const { return !ward_totals.empty(); }
    /// False only for a starting number that lies between wards: it can be kept, but not returned to.
    [[nodiscard]] bool can_move_to(double beds) const;

    /// Infinite where there is no such step.
    [[nodiscard]] double at_least(double beds, double from) const;
    [[nodiscard]] double at_most(double beds, double from) const;
    /// The higher on a tie.
    [[nodiscard]] double nearest(double beds, double from) const;
    /// The steps in `wanted`. If it falls between two, the nearer, or both on a tie.
    [[nodiscard]] BedRange nearest(BedRange wanted, double from) const;
    [[nodiscard]] std::vector<double> within(BedRange range, double from) const;
};

}  // namespace bedcore
