#pragma once

#include <vector>

#include "ordinary/referral_plan.h"

namespace bedcore::ordinary {

/// For each period, what it costs the ordinary side to go without each number of `beds` for that period too,
/// over what the first number costs. Referrals and later beds stay as they were planned.
std::vector<std::vector<double>> bed_rents(const ReferralPlan& plan, const Futures& futures,
                                           const Taken& taken, const std::vector<double>& beds, Work& work);

}  // namespace bedcore::ordinary
