#include "model/days.h"

#include <array>
#include <cmath>

#include "support/sizes.h"

namespace bedcore {
namespace {

/// Five points with the first nine moments of a standard normal variable (Gauss-Hermite).
constexpr std::array<Outcome, 5> normal_points{{{-2.8569700139, 0.0112574113},
                                                {-1.3556261800, 0.2220759220},
                                                {0, 0.5333333334},
                                                {1.3556261800, 0.2220759220},
                                                {2.8569700139, 0.0112574113}}};

}  // namespace

std::vector<Spell> Days::spells(int period) const {
    std::vector<Spell> result;
    for (int day = 1; day <= count; ++day) {
        const bool ready = day > conversion_days;
        double refitting = 0;
        for (const Refit& refit : refits) refitting += period == 1 && day < refit.ready ? refit.beds : 0;
        if (result.empty() || result.back().new_beds_ready != ready || result.back().refitting != refitting)
            result.push_back({day, day, 0, ready, refitting});
        result.back().last_day = day;
        result.back().share = (day - result.back().first_day + 1.0) / count;
    }
    return result;
}

Moments Days::patients_on(int day, double opening, double closing, double swing) const {
    const double bridge = 4.0 * day * (count - day) / (count * count);  // 1 in mid-period.
    return {opening + (closing - opening) * day / count, squared(swing) * (opening + closing) / 2 * bridge};
}

Moments Days::patients_in(const Spell& spell, double opening, Moments closing, double swing) const {
    if (spell.first_day == count) return closing;
    const double days = spell.last_day - spell.first_day + 1;
    const double middle = (spell.first_day + spell.last_day) / 2.0 / count;
    const double spread = (days * days - 1) / 12 / (count * count);  // Of the share of the period gone.
    const double mean_square = middle * middle + spread;
    const double change = closing.mean - opening;
    return {opening + middle * change,
            mean_square * closing.variance + spread * squared(change) +
                squared(swing) * (opening + closing.mean) / 2 * 4 * (middle - mean_square)};
}

Distribution Days::patients_in(const Spell& spell, double opening, const Distribution& closing, double swing,
                               Detail detail) const {
    if (spell.first_day == count) return closing;
    const double days = spell.last_day - spell.first_day + 1;
    std::vector<Outcome> loose;
    loose.reserve(product(days, closing.size(), normal_points.size()));
    for (int day = spell.first_day; day <= spell.last_day; ++day) {
        for (const Outcome& end : closing) {
            const Moments patients = patients_on(day, opening, end.value, swing);
            const double chance = end.chance / days;
            if (detail.exact()) {
                for (const Outcome& outcome : rounded_normal(patients, detail))
                    loose.push_back({outcome.value, chance * outcome.chance});
            } else if (patients.variance == 0) {
                loose.push_back({patients.mean, chance});
            } else {
                const double deviation = std::sqrt(patients.variance);
                for (const Outcome& point : normal_points) {
                    loose.push_back(
                        {std::max(0.0, patients.mean + deviation * point.value), chance * point.chance});
                }
            }
        }
    }
    return grouped(loose, detail);
}

}  // namespace bedcore
