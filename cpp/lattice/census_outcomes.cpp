#include "lattice/census_outcomes.h"

#include <cmath>

namespace bedcore {

CensusOutcomes::CensusOutcomes(const CensusFactor& factor, Detail detail) : factor_(factor) {
    if (factor.cv > 0 && !detail.exact()) bands_ = factor.shape.bands(detail.times(0.75));
}

Distribution CensusOutcomes::of(Distribution patients, Detail detail) const {
    if (factor_.changes_nothing()) return patients;
    std::vector<Outcome> loose;
    if (!bands_.empty()) patients = grouped(patients, detail.times(0.5));
    for (const Outcome& before : patients) {
        const CountLaw law = factor_.times(before.value);
        if (bands_.empty()) {
            for (const Outcome& after : law.outcomes(detail))
                loose.push_back({after.value, before.chance * after.chance});
        }
        for (const Outcome& band : bands_) {
            loose.push_back(
                {law.moments.mean * std::max(0.0, 1 + factor_.cv * band.value), before.chance * band.chance});
        }
    }
    return grouped(loose, detail);
}

Distribution CensusOutcomes::three_points(Moments patients) const {
    const Moments moments = factor_.times(patients);
    double skewness = 0;
    if (!factor_.shape.is_normal() && moments.variance > 0) {
        const double factors_share = factor_.times(patients.mean).moments.variance / moments.variance;
        skewness = factor_.shape.skewness() * factors_share * std::sqrt(factors_share);
    }
    // Their kurtosis is 3 + 1.75 skewness^2, which is close to a lognormal's.
    const double half_width = std::sqrt(3 + squared(skewness));
    const double below = half_width - skewness / 2;
    const double above = half_width + skewness / 2;
    const double deviation = std::sqrt(moments.variance);
    return {{std::max(0.0, moments.mean - below * deviation), 1 / (2 * half_width * below)},
            {moments.mean, 1 - 1 / (below * above)},
            {moments.mean + above * deviation, 1 / (2 * half_width * above)}};
}

}  // namespace bedcore
