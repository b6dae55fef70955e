#pragma once

#include <vector>

#include "solver/policy.h"

namespace bedcore {

/// For each of the first `periods`, what it costs the ordinary side to go without each number of `beds` for
/// that period too, over what the first number costs. Referrals and later beds stay as the policy had them.
std::vector<std::vector<double>> bed_rents(const Policy& policy, const std::vector<double>& beds, int periods,
                                           Work& work);

}  // namespace bedcore
