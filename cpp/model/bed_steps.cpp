#include "model/bed_steps.h"

#include <algorithm>
#include <cmath>

#include "support/sizes.h"

namespace bedcore {

bool BedSteps::can_move_to(double beds) const {
    return !by_wards() || std::binary_search(ward_totals.begin(), ward_totals.end(), beds);
}

double BedSteps::at_least(double beds, double from) const {
    if (!by_wards()) return from + block * std::ceil((beds - from) / block);
    const auto total = std::lower_bound(ward_totals.begin(), ward_totals.end(), beds);
    return std::min(total == ward_totals.end() ? unlimited : *total, from >= beds ? from : unlimited);
}

double BedSteps::at_most(double beds, double from) const {
    if (!by_wards()) return from + block * std::floor((beds - from) / block);
    const auto above = std::upper_bound(ward_totals.begin(), ward_totals.end(), beds);
    return std::max(above == ward_totals.begin() ? -unlimited : *(above - 1),
                    from <= beds ? from : -unlimited);
}

double BedSteps::nearest(double beds, double from) const { return nearest({beds, beds}, from).high; }

BedRange BedSteps::nearest(BedRange wanted, double from) const {
    const double first = at_least(wanted.low, from);
    const double last = at_most(wanted.high, from);
    if (first <= last) return {first, last};
    const double over = first - wanted.high;
    const double under = wanted.low - last;
    return {under <= over ? last : first, over <= under ? first : last};
}

std::vector<double> BedSteps::within(BedRange range, double from) const {
    std::vector<double> steps;
    double beds = at_least(range.low, from);
    while (beds <= range.high) {
        steps.push_back(beds);
        beds = at_least(beds + 1, from);
    }
    return steps;
}

}  // namespace bedcore
