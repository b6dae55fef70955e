#pragma once

#include <vector>

#include "support/sizes.h"

namespace bedcore::daily {

/// Numbers in rows of equal length.
template <class Value>
class Grid {
public:
    Grid() = default;
    Grid(int rows, int columns) : rows_(rows), columns_(columns), values_(product(rows, columns)) {}

    [[nodiscard]] int rows() const { return rows_; }
    [[nodiscard]] int columns() const { return columns_; }
    Value* operator[](int row) { return values_.data() + product(row, columns_); }
    const Value* operator[](int row) const { return values_.data() + product(row, columns_); }

private:
    int rows_ = 0, columns_ = 0;
    std::vector<Value> values_;
};

/// Conversions are priced by the bed, the others by the bed and day.
struct Prices {
    double to_isolation = 0, to_ordinary = 0, shortage = 0, idle_bed = 0;
};

/// The isolation beds alone, day by day. A level is one of the numbers of beds that can be held.
struct Problem {
    std::vector<double> beds;  ///< By level, rising.
    int start = 0;             ///< This morning's level.
    Grid<double> patients;     ///< (days + 1, paths): this morning's, then as each day ends.
    std::vector<int> reviews;  ///< The days on which beds can move, rising from 0.
    /// (reviews, levels): the levels that the limits allow next. Occupied beds stay open as well.
    Grid<int> lowest, highest;
    int refit_days = 0;
    Grid<double>
        usable;         ///< (days, levels): the beds that serve patients, had the level been held from today.
    Grid<double> rent;  ///< (days, levels): what the ordinary side loses.
    bool overflow = false;  ///< Patients without an isolation bed take ordinary ones, and so pay rent too.
    Prices prices;
    double discount = 1;      ///< For a day.
    Grid<double> final_cost;  ///< (paths, levels), in the money of the day after the last.
    int nodes = 1;            ///< How many groups of paths a later review can tell apart.
};

struct Solution {
    double cost = 0;    ///< The mean over the paths.
    Grid<double> beds;  ///< (reviews, paths): what each review decides. The first is the same on every path.
};

/// Backward induction over reviews, levels and nodes. A node is an equal share of the paths, sorted by their
/// patients as the review begins. Each node makes one choice, and each path carries its own cost of it.
Solution solve(const Problem& problem);

}  // namespace bedcore::daily
