#pragma once

#include "model/count_law.h"
#include "model/per_period.h"

namespace bedcore {

/// Compounding factors have no ceiling of their own; this one keeps every count representable.
constexpr double most_patients = 1e9;

/// A random factor on the isolation patients that arrivals and stays leave at one period's end.
struct CensusFactor {
    double mean = 1, cv = 0;
    Shape shape;

    [[nodiscard]] bool changes_nothing() const { return mean == 1 && cv == 0; }

    [[nodiscard]] CountLaw times(double patients) const {
        const double level = std::min(mean * patients, most_patients);
        return {{level, squared(cv * level)}, shape};
    }
    [[nodiscard]] Moments times(Moments patients) const {
        if (changes_nothing()) return patients;
        const Moments level = times(patients.mean).moments;
        return {level.mean, level.variance + squared(mean) * (1 + squared(cv)) * patients.variance};
    }
};

/// How a real ward's patients differ from those that steady stays would give.
struct Census {
    PerPeriod factor, cv, skew;
    PerPeriod swing;  ///< Of the days within a period: see `Days`.

    [[nodiscard]] CensusFactor factor_in(int period) const {
        return {in_period(factor, period, 1), in_period(cv, period, 0), Shape(in_period(skew, period, 0))};
    }
    [[nodiscard]] double swing_in(int period) const { return in_period(swing, period, 0); }
};

}  // namespace bedcore
