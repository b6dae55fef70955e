#include "model/count_law.h"

namespace bedcore {

Shape::Shape(double skewness) {
    // Less skew than this is lost in rounding.
    if (skewness < 1e-6) return;
    scale_ = 2 * std::sinh(std::asinh(skewness / 2) / 3);  // The root of 3x + x^3 = skewness.
    log_spread_ = std::sqrt(std::log1p(scale_ * scale_));
}

double Shape::chance_below(double value) const {
    if (is_normal()) return normal_below(value);
    if (value * scale_ <= -1) return 0;
    return normal_below(std::log1p(value * scale_) / log_spread_ + log_spread_ / 2);
}

Distribution Shape::bands(Detail detail) const {
    // The integral of the variable over all scores up to this one.
    const auto sum_below = [&](double score) {
        if (is_normal()) return -normal_density(score);
        return (normal_below(score - log_spread_) - normal_below(score)) / scale_;
    };
    const double reach = normal_reach(detail.tail) - 1;
    Distribution result;
    double chance_before = 0;
    double sum_before = 0;
    for (int band = 1; band <= detail.outcomes; ++band) {
        const bool last = band == detail.outcomes;
        const double top = reach * (2.0 * band / detail.outcomes - 1);
        const double chance = last ? 1 : normal_below(top);
        const double sum = last ? 0 : sum_below(top);
        result.push_back({(sum - sum_before) / (chance - chance_before), chance - chance_before});
        chance_before = chance;
        sum_before = sum;
    }
    return result;
}

Distribution CountLaw::outcomes(Detail detail) const {
    if (shape.is_normal() || moments.variance <= 0) return rounded_normal(moments, detail);
    const double deviation = std::sqrt(moments.variance);
    const double low = draw(-normal_reach(detail.tail));
    const double high = draw(normal_reach(detail.tail));
    if (high - low < detail.outcomes) {
        return from_cumulative(low, high, detail, [&](double count) {
            return shape.chance_below((count + 0.5 - moments.mean) / deviation);
        });
    }
    Distribution result = shape.bands(detail);
    for (Outcome& band : result) band.value = std::max(0.0, moments.mean + deviation * band.value);
    return result;
}

}  // namespace bedcore
