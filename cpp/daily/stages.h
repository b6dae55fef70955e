#pragma once

#include <vector>

#include "daily/problem.h"

namespace bedcore::daily {

constexpr int no_level = -1;

/// One way in which the wards can stand at a review. Its neighbours are other levels of the same stage.
struct Level {
    int beds = 0;
    int up = no_level, down = no_level;  ///< With the next ward opened; with the last returned.
    const Ward *opens = nullptr, *returns = nullptr;
    /// The days for which `up` counts its new ward as usable before it is.
    int unready_days = 0;
    int lowest = 0, highest = 0;  ///< The ends of what the limits allow, along `down` and `up`.
    int next = no_level;          ///< The same wards at the next review.
};

/// A review and the days until the next.
///
/// A level need not remember a refit that wards opened later cannot overtake. Such a ward counts as usable
/// at once, and opening it is charged what it would not have spared until it was ready. Other refits make
/// levels of their own.
struct Stage {
    int day = 0, end = 0;
    std::vector<Level> levels;  ///< By rising beds.
    Grid<double> usable;        ///< (days from `day`, levels), as far ahead as `end` or any refit.
};

struct Stages {
    std::vector<Stage> all;
    int start = 0;  ///< This morning's level, in the first stage.
};

/// Every level that the reviews can reach. If there are too many, the wards keep this morning's order
/// throughout, and no refit is remembered. The result points into `problem`.
Stages stages_of(const Problem& problem);

}  // namespace bedcore::daily
