#pragma once

#include <limits>
#include <vector>

#include "model/count_law.h"
#include "model/per_period.h"

namespace bedcore {

/// The peak period of an epidemic that has not been seen to decline.
constexpr int peak_not_seen = std::numeric_limits<int>::max();

/// Compounding noise has no ceiling of its own; this one keeps every count representable.
constexpr double most_arrivals = 1e7;

/// One kind of arrival.
class Stream {
public:
    struct Noise {
        PerPeriod variance;  ///< Empty: the mean, as for counts.
        PerPeriod cv, skew;
    };

    Stream() = default;
    static Stream growing(double last, double growth, double growth_after_peak, double persistence,
                          Noise noise, int periods);
    static Stream following(PerPeriod expected, double last, double persistence, Noise noise);

    /// Of the arrivals before rounding, given last period's arrivals and the peak as known at this period's
    /// end.
    [[nodiscard]] Moments moments(int period, double last, int peak) const;
    [[nodiscard]] Shape shape(int period) const { return Shape(in_period(noise_.skew, period, 0)); }
    [[nodiscard]] bool skewed() const { return any_but(noise_.skew, 0); }

    [[nodiscard]] double first_last() const { return last_; }
    [[nodiscard]] bool remembers() const { return persistence_ > 0; }
    [[nodiscard]] bool looks_back_in(int period) const {
        return remembers() && (period > 1 || expected_.empty());
    }
    [[nodiscard]] bool turns_at_peak() const { return expected_.empty() && growth_ != growth_after_peak_; }
    [[nodiscard]] bool depends_on_peak_date() const { return turns_at_peak() && persistence_ < 1; }

private:
    [[nodiscard]] double mean(int period, double last, int peak) const;

    PerPeriod expected_{0};
    double last_ = 0, growth_ = 1, growth_after_peak_ = 1, persistence_ = 0;
    std::vector<double> rise_, fall_;  // Powers of the two growth factors.
    Noise noise_;
};

}  // namespace bedcore
