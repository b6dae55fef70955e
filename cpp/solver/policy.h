#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "solver/kept_costs.h"

namespace bedcore {

/// A solved scenario: the expected cost after any decision, at every node.
///
/// In a large exact solve, getting fresh memory for those costs takes longer than any step that computes
/// them, and most are for numbers of ordinary patients that a good policy never has. So only the likely
/// numbers need be kept. The first question about another repeats the induction, and keeps all the rest.
class Policy {
public:
    /// Backward induction. `likely` has each period's range of ordinary patients; if it is empty, all are
    /// kept.
    Policy(Model solved_model, Lattice solved_lattice, const std::vector<Span>& likely, Work& work);

    /// One ward node's costs, laid out as in `KeptCosts`. Any thread may ask.
    [[nodiscard]] const float* costs_after(int layer, int ward) const;

    Model model;
    Lattice lattice;
    double multiply_adds = 0;  ///< Done by the expectation, for benchmarks.

private:
    struct Unlikely {
        std::mutex solving;
        std::optional<KeptCosts> costs;
    };

    int threads_;
    WardNodes likely_nodes_;
    KeptCosts likely_;
    std::unique_ptr<Unlikely> unlikely_ = std::make_unique<Unlikely>();
};

/// The most memory that a policy on this lattice needs.
double bytes_to_induce(const Lattice& lattice);

}  // namespace bedcore
