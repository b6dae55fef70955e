#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "model/stream.h"
#include "model/ward.h"

namespace bedcore {

// Counts are doubles throughout. They are exact for whole numbers, and the rules then also serve
// the fractional outcomes of a grouped distribution.
constexpr double unlimited = std::numeric_limits<double>::infinity();

struct State {
    double isolation_beds = 0, isolation_patients = 0, ordinary_patients = 0, waiting = 0;
    double last_epidemic = 0, last_elective = 0;
    int peak = peak_not_seen;
};

struct Action {
    double isolation_beds = 0;
    double referrals = 0;
};

struct CostCurve {
    double linear = 0, quadratic = 0;
    double operator()(double count) const { return (linear + quadratic * count) * count; }
};

struct Costs {
    double to_isolation = 0, to_ordinary = 0, shortage = 0, idle_bed = 0;
    double admission = 0, diversion = 0, turned_away = 0, final_waiting = 0;
    CostCurve subsidy, waiting;

    [[nodiscard]] double conversion(double from, double to) const {
        return to > from ? to_isolation * (to - from) : to_ordinary * (from - to);
    }
};

struct Limits {
    double conversion_block = 1, max_conversions = unlimited, max_referrals = unlimited;
    double min_isolation = 0, max_isolation = unlimited, list_capacity = unlimited;
    bool conversion_delay = false;
};

/// Every `conversion_block`-th number of isolation beds from `low` to `high`.
struct BedRange {
    double low, high;
    [[nodiscard]] bool holds(double beds) const { return low <= beds && beds <= high; }
};

/// The ordinary ward once everybody who fits has been admitted.
struct Intake {
    double admitted, waiting, turned_away;
};

struct Model {
    int periods = 1;
    double discount = 1;
    int first_peak = peak_not_seen, last_peak = peak_not_seen;
    double beds = 0;
    State start;
    Ward isolation, ordinary;
    Stream epidemic, elective, emergency;
    Costs costs;
    Limits limits;
    /// For a planner with hindsight: isolation patients at each period's end. Usually empty.
    std::vector<double> known_census;

    /// The chance that `period` is the first of decline, if none before it was.
    [[nodiscard]] double chance_of_decline(int period) const {
        if (period - 1 < first_peak) return 0;
        return 1.0 / std::max(1, last_peak - period + 2);
    }

    /// Isolation beds that leave the ordinary ward those it cannot free.
    [[nodiscard]] double most_isolation_beds(double ordinary_patients) const {
        return beds - ordinary.held(ordinary_patients);
    }

    /// What may be chosen if the isolation ward is empty.
    [[nodiscard]] BedRange allowed_beds(double isolation_beds, double ordinary_patients) const;
    [[nodiscard]] BedRange allowed_beds(const State& state) const;
    /// The fewest beds, in whole blocks from `isolation_beds`, that hold `patients`.
    [[nodiscard]] double beds_to_hold(double patients, double isolation_beds) const;

    [[nodiscard]] double most_referrals(double waiting) const {
        return std::min(waiting, limits.max_referrals);
    }

    [[nodiscard]] double usable_beds(double before, double after) const {
        return limits.conversion_delay ? std::min(before, after) : after;
    }

    static double diverted(double room, double emergencies) { return std::max(0.0, emergencies - room); }
    static double room_for_electives(double room, double emergencies) {
        return std::max(0.0, room - emergencies);
    }

    [[nodiscard]] double listed(double backlog) const { return std::min(backlog, limits.list_capacity); }

    /// `backlog` is the list, plus new electives, less the room for them: negative where room is left over.
    [[nodiscard]] Intake intake(double room, double backlog) const {
        const double left = std::max(0.0, backlog);
        const double waiting = listed(left);
        return {room + std::min(0.0, backlog), waiting, left - waiting};
    }

    [[nodiscard]] double final_waiting_cost(int period, double waiting) const {
        return period == periods ? costs.final_waiting * waiting : 0;
    }
};

}  // namespace bedcore
