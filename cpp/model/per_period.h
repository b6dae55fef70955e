#pragma once

#include <algorithm>
#include <vector>

#include "support/sizes.h"

namespace bedcore {

/// No value, one for all periods, or one for each.
using PerPeriod = std::vector<double>;

inline double in_period(const PerPeriod& values, int period, double otherwise) {
    return values.empty() ? otherwise : values[std::min(period, count_of(values)) - 1];
}

inline bool any_but(const PerPeriod& values, double usual) {
    return std::any_of(values.begin(), values.end(), [=](double value) { return value != usual; });
}

}  // namespace bedcore
