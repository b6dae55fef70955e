#pragma once

#include <stdexcept>

#include "solver/policy.h"

namespace bedcore {

/// The solve would need more memory than it may use.
struct TooLarge : std::runtime_error {
    TooLarge(double state_count, double byte_count)
        : std::runtime_error("the solve does not fit in memory"), states(state_count), bytes(byte_count) {}
    double states, bytes;
};

/// Chooses a lattice and solves on it: the exact one where that is asked for or small, otherwise
/// a series of finer ones, each placed where the policy of the last went.
Policy solve(const Model& model, const Resolution& resolution, double most_bytes, Work& work);

}  // namespace bedcore
