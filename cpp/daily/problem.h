#pragma once

#include <algorithm>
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

/// Conversions are priced by the bed, and an idle bed by the day. A shortage's price is a `Rule`'s own.
struct Prices {
    double to_isolation = 0, to_ordinary = 0, idle_bed = 0;
};

/// Beds that convert together: a ward, or a block. Days are counted from today, which is 0.
struct Ward {
    int beds = 0;
    bool open = false;
    int refit_days = 0;
    int available = 0;           ///< The first day on which it can be opened.
    std::vector<int> refitting;  ///< By day, its beds that a refit already under way keeps out of use.

    /// The day on which that refit is over.
    [[nodiscard]] int ready() const {
        return static_cast<int>(std::find(refitting.begin(), refitting.end(), 0) - refitting.begin());
    }
    [[nodiscard]] int usable(int day) const {
        return beds - (day < count_of(refitting) ? refitting[day] : 0);
    }
};

/// A day on which beds can move, and how far.
struct Review {
    int day = 0;
    double fewest = 0, most = unlimited;  ///< No move goes beyond these beds.
    double pace = unlimited;              ///< The most beds moved, unless a single ward has more.
};

/// The isolation beds alone, day by day. A review opens the first wards that are closed and available, or
/// returns those furthest from ready and then the last. Tables "by beds" have a column for every number from
/// 0 to all the wards'.
struct Problem {
    std::vector<Ward> wards;
    bool keeps_order = false;     ///< The wards open in this order, and return in reverse, whatever happens.
    std::vector<Review> reviews;  ///< In order, from day 0.
    double min_isolation = 0, max_isolation = unlimited;
    /// No ward is returned from `fewest_useful` beds or fewer, or opened from `most_useful` or more.
    double fewest_useful = 0, most_useful = unlimited;
    std::vector<double> free_up_to;  ///< By beds: the most that ordinary patients leave room for.
    int days = 0, period_days = 1;
    /// The most beds opened, and the most returned, in any period's worth of days in a row.
    double most_conversions = unlimited;
    /// By days ago, from yesterday: the beds that still count against that.
    std::vector<int> opened_lately, returned_lately;
    Grid<double> rent;  ///< (periods, by beds): what the ordinary side loses in a day. The last row lasts.
    int overflow = 0;   ///< Patients without an isolation bed pay rent too, up to this many in all.
    Prices prices;
    int least_shortage = 1;  ///< A day with any shortage counts as at least so many patients without a bed.
    double discount = 1;     ///< For a day.
    std::vector<double> final_patients;  ///< Rising.
    Grid<double> final_cost;  ///< (final_patients, by beds), in the money of the day after the last.

    [[nodiscard]] const double* rent_on(int day) const {
        return rent[std::min(day / period_days, rent.rows() - 1)];
    }

    /// The row for the nearest number of patients.
    [[nodiscard]] const double* final_cost_with(double patients) const {
        int row = 0;
        while (row + 1 < final_cost.rows() && 2 * patients > final_patients[row] + final_patients[row + 1])
            ++row;
        return final_cost[row];
    }
};

}  // namespace bedcore::daily
