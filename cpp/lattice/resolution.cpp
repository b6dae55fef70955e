#include "lattice/resolution.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace bedcore {
namespace {

// clang-format off
//                            beds  ward  list  census  epidemic  per row  elective  outcomes  tail
constexpr NodeCounts scout   {  14,    5,    9,      8,        8,       2,        3,      {10, 1e-4}};
constexpr NodeCounts draft   {  20,    5,   10,     16,       16,       4,        3,      {16, 1e-5}};
constexpr NodeCounts standard{  36,    7,   18,     24,       32,       7,        4,      {32, 1e-6}};
constexpr NodeCounts fine    {  56,   11,   26,     40,       44,       9,        5,      {48, 1e-7}};
constexpr NodeCounts finer   {  80,   15,   36,     56,       60,      12,        7,      {64, 1e-8}};
constexpr NodeCounts fewest  {   4,    3,    4,      8,        4,       2,        2,      {}};

//                                  exact up to  per period  in all
constexpr StateBudget draft_budget   {      5e5,        4e5,    4e7};
constexpr StateBudget standard_budget{      8e6,        5e6,  1.5e8};
constexpr StateBudget fine_budget    {      6e7,      1.8e7,    4e8};
constexpr StateBudget finer_budget   {    2.5e8,        5e7,    9e8};
// clang-format on

/// Beds that only move to one number and stay need this many times fewer nodes.
constexpr int fixed_beds_thinning = 5;

}  // namespace

NodeCounts NodeCounts::every_state(double tail) {
    constexpr int all = Detail::every_outcome;
    return {all, all, all, all, all, all, all, {all, tail}};
}

NodeCounts NodeCounts::scaled(double factor) const {
    NodeCounts result = *this;
    for (int NodeCounts::* axis :
         {&NodeCounts::beds, &NodeCounts::ward, &NodeCounts::list, &NodeCounts::census, &NodeCounts::epidemic,
          &NodeCounts::census_per_row, &NodeCounts::elective}) {
        result.*axis = std::max(fewest.*axis, static_cast<int>(std::lround(this->*axis * factor)));
    }
    return result;
}

Resolution Resolution::named(const std::string& name) {
    if (name == "draft") return {{scout, draft}, draft_budget};
    if (name == "standard") return {{scout, draft, standard}, standard_budget};
    if (name == "fine") return {{scout, draft, fine}, fine_budget};
    if (name == "finer") return {{scout, draft, finer}, finer_budget};
    if (name == "exact") return {};
    throw std::invalid_argument("unknown resolution: " + name);
}

Resolution Resolution::for_fixed_beds() const {
    Resolution result = *this;
    for (NodeCounts& counts : result.rounds) {
        counts.beds = std::max(fewest.beds, counts.beds / fixed_beds_thinning);
        counts.census = fewest.census;
        counts.epidemic = fewest.epidemic;
        counts.census_per_row = fewest.census_per_row;
    }
    return result;
}

}  // namespace bedcore
