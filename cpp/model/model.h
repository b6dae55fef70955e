#pragma once

#include <algorithm>
#include <cmath>

#include "model/bed_steps.h"
#include "model/census.h"
#include "model/days.h"
#include "model/stream.h"
#include "model/ward.h"

// Counts are doubles throughout. They are exact for whole numbers, and the rules then also serve
// the fractional outcomes of a grouped distribution.

namespace bedcore {

struct State {
    double isolation_beds = 0, isolation_patients = 0, ordinary_patients = 0, waiting = 0;
    double last_epidemic = 0, last_elective = 0;
    int peak = peak_not_seen;
    double subsidy_spent = 0;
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
    /// What the solver adds to each unit spent on subsidies, in the first period's money, to spare a budget.
    double budget_price = 0;

    [[nodiscard]] double conversion(double from, double to) const {
        return to > from ? to_isolation * (to - from) : to_ordinary * (from - to);
    }
    /// The expected shortage and idle cost, since idle beds = beds - patients + shortage.
    [[nodiscard]] double isolation(double beds, double mean_patients, double mean_shortage) const {
        return shortage * mean_shortage + idle_bed * std::max(0.0, beds - mean_patients + mean_shortage);
    }
};

struct Limits {
    double max_conversions = unlimited, min_isolation = 0, max_isolation = unlimited;
    double list_capacity = unlimited, max_occupancy = 1, subsidy_budget = unlimited;
    PerPeriod max_referrals, max_electives;
    PerPeriod available_beds;  ///< No more can be opened while some wards are unavailable.
};

/// The admissions that the ordinary ward can take in a period, and those that may be booked for electives.
struct Room {
    double all, bookable;
};

/// The ordinary ward once its emergencies have arrived.
struct Booking {
    double emergencies, diverted;
    double places;  ///< For electives.
};

/// The list once the places are filled. `unfilled` places found nobody waiting.
struct Intake {
    double unfilled, waiting, turned_away;
};

struct Model {
    int periods = 1;
    double discount = 1;
    int first_peak = peak_not_seen, last_peak = peak_not_seen;
    double beds = 0;
    BedSteps steps;
    State start;
    Ward isolation, ordinary;
    bool overflow = false;       ///< Patients without an isolation bed lie in ordinary ones.
    double elective_weight = 1;  ///< An elective's stay, over an emergency's.
    Stream epidemic, elective, emergency;
    Census census;
    Days days;
    Costs costs;
    Limits limits;

    /// The chance that `period` is the first of decline, if none before it was.
    [[nodiscard]] double chance_of_decline(int period) const {
        if (period - 1 < first_peak) return 0;
        return 1.0 / std::max(1, last_peak - period + 2);
    }

    /// Isolation beds that leave the ordinary ward those it cannot free.
    [[nodiscard]] double most_isolation_beds(double ordinary_patients) const {
        return beds - ordinary.held(ordinary_patients);
    }

    /// All that conversions can make of the start's beds.
    [[nodiscard]] BedRange possible_beds() const;
    /// Those of them within the limits on isolation beds, or nearest to them.
    [[nodiscard]] BedRange wanted_beds() const;
    /// What may be chosen if the isolation ward is empty.
    [[nodiscard]] BedRange allowed_beds(int period, double isolation_beds, double ordinary_patients) const;
    [[nodiscard]] BedRange allowed_beds(int period, const State& state) const;
    [[nodiscard]] double nearest_allowed_beds(int period, const State& state, double wanted_beds) const;

    /// What the period's limit and the rest of the budget allow, however long the list.
    [[nodiscard]] double most_referrals(int period, double subsidy_spent) const;
    [[nodiscard]] double nearest_allowed_referrals(int period, const State& state, double wanted) const;
    [[nodiscard]] Action nearest_allowed(int period, const State& state, Action wanted) const;
    /// The subsidy as the solver prices it.
    [[nodiscard]] CostCurve subsidy_in(int period) const;

    /// Negative only at lattice nodes that no hospital can be in.
    [[nodiscard]] Room room(double isolation_beds, double isolation_patients, double ordinary_patients,
                            double staying) const;

    [[nodiscard]] Booking book(int period, Room room, double emergencies) const {
        const double admitted = std::min(emergencies, room.all);
        const double fitting = whole(std::max(0.0, room.bookable - admitted) / elective_weight);
        return {admitted, emergencies - admitted,
                std::min(fitting, in_period(limits.max_electives, period, unlimited))};
    }

    /// Admissions, each counted by its stay.
    [[nodiscard]] double load(double emergencies, double electives) const {
        return emergencies + elective_weight * electives;
    }

    [[nodiscard]] double listed(double backlog) const { return std::min(backlog, limits.list_capacity); }

    /// `backlog` is the list, plus new electives, less the places for them: negative where some are unfilled.
    [[nodiscard]] Intake intake(double backlog) const {
        const double left = std::max(0.0, backlog);
        const double waiting = listed(left);
        return {left - backlog, waiting, left - waiting};
    }

    [[nodiscard]] double final_waiting_cost(int period, double waiting) const {
        return period == periods ? costs.final_waiting * waiting : 0;
    }

private:
    /// Rounds down, but not 0.58 * 50 to 28.
    static double whole(double x) { return std::floor(x + 1e-9); }
};

}  // namespace bedcore
