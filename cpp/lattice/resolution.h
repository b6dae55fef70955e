#pragma once

#include <string>
#include <vector>

#include "model/distribution.h"

namespace bedcore {

/// The most nodes on each axis. The exact lattice is the one that no count limits.
struct NodeCounts {
    int beds, ward, list;
    int census;                    ///< Isolation patients, where epidemic arrivals have no persistence.
    int epidemic, census_per_row;  ///< Where they have: last arrivals, and patients for each of those.
    int elective;
    Detail detail;

    [[nodiscard]] bool exact() const { return detail.exact(); }
    static NodeCounts every_state(double tail);
    /// Multiplies the nodes on every axis.
    [[nodiscard]] NodeCounts scaled(double factor) const;
};

/// How many states a resolution may solve for.
struct StateBudget {
    double exact_up_to = 0;             ///< Scenarios with no more than this are solved exactly.
    double per_period = 0, in_all = 0;  ///< Lattices larger than either of these are thinned.
};

struct Resolution {
    /// Each lattice is placed where the policy of the one before goes. Empty: exact, whatever the size.
    std::vector<NodeCounts> rounds;
    StateBudget states;

    /// "draft", "standard", "fine", "finer" or "exact".
    static Resolution named(const std::string& name);
    /// For a policy that holds its beds fixed, whose referrals hardly depend on the isolation ward.
    [[nodiscard]] Resolution for_fixed_beds() const;
};

}  // namespace bedcore
