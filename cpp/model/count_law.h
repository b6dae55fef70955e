#pragma once

#include <algorithm>
#include <cmath>

#include "model/distribution.h"

namespace bedcore {

/// A variable of mean 0 and variance 1, as a rising function of a normal score: the normal itself, or a
/// lognormal that is shifted and scaled. Another law needs only these functions.
class Shape {
public:
    Shape() = default;
    explicit Shape(double skewness);

    [[nodiscard]] bool is_normal() const { return log_spread_ == 0; }
    [[nodiscard]] double skewness() const { return scale_ * (3 + scale_ * scale_); }
    [[nodiscard]] double at(double score) const {
        return is_normal() ? score : std::expm1(log_spread_ * (score - log_spread_ / 2)) / scale_;
    }
    [[nodiscard]] double chance_below(double value) const;
    /// The means of evenly spaced bands of scores, so that a long tail takes no outcomes from the bulk.
    [[nodiscard]] Distribution bands(Detail detail) const;

private:
    double log_spread_ = 0, scale_ = 0;
};

/// The count max(0, floor(X + 1/2)), where X has these moments and this shape.
struct CountLaw {
    Moments moments;
    Shape shape;

    [[nodiscard]] double draw(double score) const {
        return std::max(0.0, std::floor(moments.mean + std::sqrt(moments.variance) * shape.at(score) + 0.5));
    }
    [[nodiscard]] Distribution outcomes(Detail detail) const;
};

}  // namespace bedcore
