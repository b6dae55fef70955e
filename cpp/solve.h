#pragma once

#include <vector>

#include "solver/policy.h"
#include "support/too_large.h"

namespace bedcore {

/// Chooses a lattice and solves on it: the exact one where that is asked for or small, otherwise
/// a series of finer ones, each placed where the policy of the last went. Given the `visits` of a similar
/// policy, it goes straight to the finest.
Policy solve(const Model& model, const Resolution& resolution, double most_bytes, Work& work,
             std::vector<Visits> visits = {});

/// Where the policy goes in each period, on futures that no result is measured on.
std::vector<Visits> visits_of(const Policy& policy, Work& work);

}  // namespace bedcore
