#pragma once

#include "model/model.h"

namespace bedcore {

/// Applies one period's census factor to the patients that arrivals and stays lead to.
class CensusOutcomes {
public:
    CensusOutcomes(const CensusFactor& factor, Detail detail);

    [[nodiscard]] Distribution of(Distribution patients, Detail detail) const;
    /// Three points with the result's mean and variance, and the skewness that the factor gives it.
    [[nodiscard]] Distribution three_points(Moments patients) const;

private:
    CensusFactor factor_;
    Distribution bands_;  // Of the factor's shape. Empty where every count is kept.
};

}  // namespace bedcore
