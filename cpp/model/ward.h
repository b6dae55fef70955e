#pragma once

#include <cmath>

#include "model/distribution.h"
#include "support/sizes.h"

namespace bedcore {

/// How a ward discharges: a uniform share at the period's end, or steadily with a mean stay.
struct Ward {
    bool turns_over = false;                     ///< Beds are reused within the period.
    double least_staying = 1, most_staying = 1;  ///< Share of today's patients still in at the period's end.
    double admitted_staying = 1;                 ///< The same for the period's admissions.

    static Ward by_fraction(double low, double high) { return {false, 1 - high, 1 - low, 1}; }

    static Ward by_stay(double stay_days, double period_days) {
        const double periods = stay_days / period_days;
        const double staying = std::exp(-1 / periods);
        return {true, staying, staying, periods * (1 - staying)};
    }

    /// Ordinary beds that cannot be converted.
    [[nodiscard]] double held(double patients) const {
        return turns_over ? std::ceil(most_staying * patients) : patients;
    }

    /// Ordinary admissions that `beds` allow. Negative only at lattice nodes that no hospital can be in.
    [[nodiscard]] double room(double beds, double patients, double staying) const {
        return turns_over ? std::floor((beds - staying) / admitted_staying) : beds - patients;
    }

    /// Patients left of a share that is rounded at random: every ward but isolation with a mean stay.
    [[nodiscard]] Distribution share_staying(double patients, Detail detail) const {
        return rounded_uniform(patients * least_staying, patients * most_staying, detail);
    }

    [[nodiscard]] double draw_share_staying(double patients, double share_draw, double rounding_draw) const {
        const double share = least_staying + (most_staying - least_staying) * share_draw;
        return std::floor(share * patients + rounding_draw);
    }

    [[nodiscard]] Distribution isolation_staying(double patients, Detail detail) const {
        return turns_over ? binomial(patients, most_staying, detail) : share_staying(patients, detail);
    }

    [[nodiscard]] Distribution isolation_admitted_staying(double arrivals, Detail detail) const {
        return binomial(arrivals, admitted_staying, detail);
    }

    /// Next period's isolation patients, apart from rounding.
    [[nodiscard]] Moments isolation_moments(double patients, Moments arrivals) const {
        const double share = (least_staying + most_staying) / 2;
        const double spread = turns_over ? patients * share * (1 - share)
                                         : squared(patients * (most_staying - least_staying)) / 12;
        return {share * patients + admitted_staying * arrivals.mean,
                spread + admitted_staying * (1 - admitted_staying) * arrivals.mean +
                    squared(admitted_staying) * arrivals.variance};
    }
};

}  // namespace bedcore
