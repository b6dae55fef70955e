#include "lattice/resolution.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace bedcore {
namespace {

constexpr NodeCounts scout{14, 5, 9, 8, 8, 2, 3, {10, 1e-4}};
constexpr NodeCounts draft{20, 5, 10, 16, 16, 4, 3, {16, 1e-5}};
constexpr NodeCounts standard{36, 7, 18, 24, 32, 7, 4, {32, 1e-6}};
constexpr NodeCounts fine{56, 11, 26, 40, 44, 9, 5, {48, 1e-7}};
constexpr NodeCounts finer{80, 15, 36, 56, 60, 12, 7, {64, 1e-8}};

}  // namespace

NodeCounts NodeCounts::every_state(double tail) {
    constexpr int all = Detail::every_outcome;
    return {all, all, all, all, all, all, all, {all, tail}};
}

NodeCounts NodeCounts::scaled(double factor) const {
    const auto scale = [&](int count, int least) {
        return std::max(least, static_cast<int>(std::lround(count * factor)));
    };
    return {scale(beds, 4),     scale(ward, 3),           scale(list, 4),     scale(census, 8),
            scale(epidemic, 4), scale(census_per_row, 2), scale(elective, 2), detail};
}

Resolution Resolution::named(const std::string& name) {
    if (name == "draft") return {{scout, draft}, 5e5, 4e5, 4e7};
    if (name == "standard") return {{scout, draft, standard}, 8e6, 5e6, 1.5e8};
    if (name == "fine") return {{scout, draft, fine}, 6e7, 1.8e7, 4e8};
    if (name == "finer") return {{scout, draft, finer}, 2.5e8, 5e7, 9e8};
    if (name == "exact") return {};
    throw std::invalid_argument("unknown resolution: " + name);
}

Resolution Resolution::for_fixed_beds() const {
    Resolution result = *this;
    for (NodeCounts& counts : result.rounds) {
        counts.beds = std::max(4, counts.beds / 5);
        counts.census = 8;
        counts.epidemic = 4;
        counts.census_per_row = 2;
    }
    return result;
}

}  // namespace bedcore
