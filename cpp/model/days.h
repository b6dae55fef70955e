#pragma once

#include <algorithm>
#include <vector>

#include "model/distribution.h"

namespace bedcore {

/// Isolation beds that the first period starts with, but cannot use before its day `ready`.
struct Refit {
    double beds;
    int ready;
};

/// Consecutive days of a period that all have the same usable beds.
struct Spell {
    int first_day, last_day;
    double share;  ///< Of the period's days.
    bool new_beds_ready;
    double refitting;

    [[nodiscard]] double usable_beds(double before, double after) const {
        return std::min(after, (new_beds_ready ? std::max(before, after) : before) - refitting);
    }
};

/// The days on which a period's isolation patients are counted against its beds. The last is the period's
/// end, so a period that is counted only then has one day, and a `conversion_delay` lasts that day.
struct Days {
    int count = 1;
    int conversion_days = 0;
    std::vector<Refit> refits;

    [[nodiscard]] std::vector<Spell> spells(int period) const;

    /// A day's patients, before rounding, between those that the period opens and closes with.
    [[nodiscard]] Moments patients_on(int day, double opening, double closing, double swing) const;
    /// The patients on one of a spell's days, taken at random.
    [[nodiscard]] Moments patients_in(const Spell& spell, double opening, Moments closing,
                                      double swing) const;
    [[nodiscard]] Distribution patients_in(const Spell& spell, double opening, const Distribution& closing,
                                           double swing, Detail detail) const;
};

}  // namespace bedcore
