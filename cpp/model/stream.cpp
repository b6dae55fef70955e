#include "model/stream.h"

#include <algorithm>
#include <utility>

#include "support/sizes.h"

namespace bedcore {
namespace {

std::vector<double> powers(double factor, int periods) {
    std::vector<double> result{1};
    // Kept finite, so that no arrivals times any growth is still none.
    while (count_of(result) <= periods) result.push_back(std::min(result.back() * factor, 1e150));
    return result;
}

}  // namespace

Stream Stream::growing(double last, double growth, double growth_after_peak, double persistence, Noise noise,
                       int periods) {
    Stream stream = following({}, last, persistence, std::move(noise));
    stream.growth_ = growth;
    stream.growth_after_peak_ = growth_after_peak;
    stream.rise_ = powers(growth, periods);
    stream.fall_ = powers(growth_after_peak, periods);
    return stream;
}

Stream Stream::following(PerPeriod expected, double last, double persistence, Noise noise) {
    Stream stream;
    stream.expected_ = std::move(expected);
    stream.last_ = last;
    stream.persistence_ = persistence;
    stream.noise_ = std::move(noise);
    return stream;
}

double Stream::mean(int period, double last, int peak) const {
    if (!expected_.empty()) {
        const double trend = in_period(expected_, period, 0);
        const double before = period > 1 ? in_period(expected_, period - 1, 0) : 0;
        if (before <= 0 || trend <= 0) return trend;
        return trend * (1 - persistence_ + persistence_ * last / before);
    }
    const int rising = std::min(period - 1, peak);
    const double before = last_ * (rise_[rising] * fall_[period - 1 - rising]);
    return (period > peak ? growth_after_peak_ : growth_) *
           (persistence_ * last + (1 - persistence_) * before);
}

Moments Stream::moments(int period, double last, int peak) const {
    const double m = std::min(mean(period, last, peak), most_arrivals);
    return {m, in_period(noise_.variance, period, m) + squared(in_period(noise_.cv, period, 0) * m)};
}

}  // namespace bedcore
