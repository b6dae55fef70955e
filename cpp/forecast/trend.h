// The level and slope beneath a noisy series, by Kalman filters weighted by how well each has foreseen it.
#pragma once

#include <cstddef>
#include <vector>

namespace bedcore::forecast {

/// A count is a level, plus a passing excess, plus a little noise of its own. The level moves by a slope.
struct TrendModel {
    /// Standard deviations of a step's change in the slope. A filter runs for each, with each roughness.
    std::vector<double> slope_changes;
    /// Variances of a step's new excess, as multiples of the series' `variances`.
    std::vector<double> roughnesses;
    /// What is left after a step: of the slope, of the excess, and of the evidence for a filter.
    double slope_kept = 1;
    double excess_kept = 0;
    double evidence_kept = 1;
};

/// As the series ends. Each is a weighted mean over the filters.
struct Trend {
    double level = 0;
    double slope = 0;
    double log_slope_change = 0;
};

/// `values` is NaN where not known. A series with no known value has no slope, and a level of NaN.
[[nodiscard]] Trend find_trend(const TrendModel& model, const double* values, const double* variances,
                               std::size_t steps);

}  // namespace bedcore::forecast
