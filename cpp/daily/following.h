#pragma once

#include <optional>

#include "daily/induction.h"

namespace bedcore::daily {

/// Futures of the patients. They need not be those that the chain was fitted to.
struct Paths {
    Grid<int> patients;  ///< (paths, days + 1): this morning's, then as each day ends.
    Grid<int> nodes;     ///< (paths, reviews).
};

struct Schedules {
    double cost = 0;  ///< The mean over the paths.
    /// (paths, days): the isolation beds, and those that are ready. Today's are the same on every path.
    Grid<int> held, usable;
};

/// Today's beds: those that cost least on the paths themselves, if later reviews follow the rule.
int best_first_beds(const Induction& induction, const Rule& rule, const Paths& paths, Work& work);

/// Today the beds nearest to `first_beds`, or else the rule's own, and then the rule.
Schedules follow(const Induction& induction, const Rule& rule, const Paths& paths,
                 std::optional<int> first_beds, Work& work);

/// Opening all that the limits allow at every review, whatever the patients. It has one path and no cost.
Schedules safest(const Problem& problem);

}  // namespace bedcore::daily
