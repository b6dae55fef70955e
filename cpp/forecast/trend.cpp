#include "forecast/trend.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace bedcore::forecast {
namespace {

constexpr double own_noise_share = 0.1;
// An error of more standard deviations moves a filter no further than one of this many.
constexpr double largest_error = 3;
// No filter is quite right, so the evidence between them counts for less than it claims.
constexpr double evidence_believed = 0.7;

double square(double value) { return value * value; }

class Filter {
public:
    Filter(const TrendModel& model, double slope_change, double roughness, double first, double variance)
        : model_(model),
          slope_change_(slope_change),
          roughness_(roughness),
          level_(first),
          slope_slope_(square(slope_change) / (1 - square(model.slope_kept))),
          excess_excess_(roughness * variance / (1 - square(model.excess_kept))) {}

    void step(double value, double variance) {
        advance(roughness_ * variance);
        if (!std::isnan(value)) observe(value, own_noise_share * roughness_ * variance);
    }

    [[nodiscard]] double evidence() const { return evidence_; }
    [[nodiscard]] Trend trend() const { return {level_, slope_, std::log(slope_change_)}; }

private:
    void advance(double new_excess) {
        const double slope_kept = model_.slope_kept, excess_kept = model_.excess_kept;
        level_ += slope_;
        slope_ *= slope_kept;
        excess_ *= excess_kept;
        level_level_ += 2 * level_slope_ + slope_slope_;
        level_slope_ = slope_kept * (level_slope_ + slope_slope_);
        level_excess_ = excess_kept * (level_excess_ + slope_excess_);
        slope_excess_ *= slope_kept * excess_kept;
        slope_slope_ = square(slope_kept) * slope_slope_ + square(slope_change_);
        excess_excess_ = square(excess_kept) * excess_excess_ + new_excess;
        evidence_ *= model_.evidence_kept;
    }

    void observe(double value, double noise) {
        const double with_level = level_level_ + level_excess_, with_slope = level_slope_ + slope_excess_;
        const double with_excess = level_excess_ + excess_excess_;
        const double variance = with_level + with_excess + noise;
        const double error = value - level_ - excess_, surprise = square(error) / variance;
        // Student's law with five degrees of freedom, so that one slip does not pick the roughest filter.
        const double tail = square(1 + surprise / 4);
        evidence_ -= std::log(variance * tail * tail * tail) / 2;
        const double gain = 1 / (variance * std::max(1.0, std::sqrt(surprise) / largest_error));
        level_ += gain * with_level * error;
        slope_ += gain * with_slope * error;
        excess_ += gain * with_excess * error;
        level_level_ -= gain * with_level * with_level;
        level_slope_ -= gain * with_level * with_slope;
        level_excess_ -= gain * with_level * with_excess;
        slope_slope_ -= gain * with_slope * with_slope;
        slope_excess_ -= gain * with_slope * with_excess;
        excess_excess_ -= gain * with_excess * with_excess;
    }

    const TrendModel& model_;
    double slope_change_, roughness_;
    double level_, slope_ = 0, excess_ = 0;
    // The covariances of the three estimates. The first level is all but unknown.
    double level_level_ = 1, level_slope_ = 0, level_excess_ = 0, slope_excess_ = 0;
    double slope_slope_, excess_excess_;
    double evidence_ = 0;
};

}  // namespace

Trend find_trend(const TrendModel& model, const double* values, const double* variances, std::size_t steps) {
    std::size_t first = 0;
    while (first + 1 < steps && std::isnan(values[first])) ++first;
    std::vector<Filter> filters;
    for (const double slope_change : model.slope_changes) {
        for (const double roughness : model.roughnesses) {
            filters.emplace_back(model, slope_change, roughness, values[first], variances[first]);
        }
    }
    for (std::size_t step = first; step < steps; ++step) {
        for (Filter& filter : filters) filter.step(values[step], variances[step]);
    }
    double best = std::numeric_limits<double>::lowest(), total = 0;
    for (const Filter& filter : filters) best = std::max(best, filter.evidence());
    Trend sum;
    for (const Filter& filter : filters) {
        const double weight = std::exp(evidence_believed * (filter.evidence() - best));
        const Trend own = filter.trend();
        sum.level += weight * own.level;
        sum.slope += weight * own.slope;
        sum.log_slope_change += weight * own.log_slope_change;
        total += weight;
    }
    return {sum.level / total, sum.slope / total, sum.log_slope_change / total};
}

}  // namespace bedcore::forecast
