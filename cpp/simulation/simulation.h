#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "simulation/futures.h"
#include "solver/decider.h"

namespace bedcore {

/// Keep `beds_per_patient` times today's patients plus `spare_beds`, and refer down to `longest_list`.
struct RuleOfThumb {
    double beds_per_patient, spare_beds, longest_list, most_referrals;

    [[nodiscard]] Action wanted(const State& state) const {
        return {beds_per_patient * state.isolation_patients + spare_beds,
                std::min(most_referrals, state.waiting - longest_list)};
    }
};

/// What is counted in a period.
struct Counts {
    double isolation_beds, ordinary_patients, waiting, to_isolation, to_ordinary, referrals;
    double shortage;   ///< On the period's worst day.
    double idle_beds;  ///< As it ends.
    double admissions, elective_admissions, diversions, turned_away;
};

/// A path's discounted costs.
struct CostParts {
    double to_isolation, to_ordinary, subsidy, shortage, idle_bed;
    double admission, diversion, turned_away, waiting, final_waiting;
};

template <class Record>
struct Named {
    const char* name;
    double Record::* member;
};

constexpr std::array<Named<Counts>, 12> count_names{{{"isolation_beds", &Counts::isolation_beds},
                                                     {"ordinary_patients", &Counts::ordinary_patients},
                                                     {"waiting", &Counts::waiting},
                                                     {"to_isolation", &Counts::to_isolation},
                                                     {"to_ordinary", &Counts::to_ordinary},
                                                     {"referrals", &Counts::referrals},
                                                     {"shortage", &Counts::shortage},
                                                     {"idle_beds", &Counts::idle_beds},
                                                     {"admissions", &Counts::admissions},
                                                     {"elective_admissions", &Counts::elective_admissions},
                                                     {"diversions", &Counts::diversions},
                                                     {"turned_away", &Counts::turned_away}}};

constexpr std::array<Named<CostParts>, 10> cost_names{{{"to_isolation", &CostParts::to_isolation},
                                                       {"to_ordinary", &CostParts::to_ordinary},
                                                       {"subsidy", &CostParts::subsidy},
                                                       {"shortage", &CostParts::shortage},
                                                       {"idle_bed", &CostParts::idle_bed},
                                                       {"admission", &CostParts::admission},
                                                       {"diversion", &CostParts::diversion},
                                                       {"turned_away", &CostParts::turned_away},
                                                       {"waiting", &CostParts::waiting},
                                                       {"final_waiting", &CostParts::final_waiting}}};

/// The true whole-number dynamics, over given futures, a period at a time so that the part of the policy
/// in use stays in cache.
class Simulation {
public:
    /// Without `keep_counts`, only costs and shortages are kept.
    Simulation(Model model, std::shared_ptr<const Futures> futures, bool keep_counts);

    // These go on to the horizon's end.
    /// With `first_beds`, the first period has those.
    void follow(const Policy& policy, std::optional<double> first_beds, Work& work);
    void follow(const RuleOfThumb& rule, Work& work);

    // These take one period.
    /// Each path's wanted action, brought to the nearest allowed.
    void step(const std::vector<Action>& wanted, Work& work);
    /// The same, except that any beds are allowed.
    void step_regardless(const std::vector<Action>& actions, Work& work);

    [[nodiscard]] const std::vector<State>& states() const { return states_; }
    [[nodiscard]] const Futures& futures() const { return *futures_; }
    /// Null if that count is not kept.
    [[nodiscard]] const PathTable* table_of(double Counts::* count) const;
    [[nodiscard]] const std::vector<CostParts>& costs() const { return costs_; }
    /// The share of decisions taken from beyond the lattice.
    [[nodiscard]] double outside_share() const { return share_of_decisions(outside_); }
    /// The share of wanted actions that the limits changed by more than rounding.
    [[nodiscard]] double adjusted_share() const { return share_of_decisions(adjusted_); }
    [[nodiscard]] std::vector<Visits> visits() const;

private:
    struct Kept {
        double Counts::* count;
        PathTable table;
    };
    /// The isolation ward's period: patients without a bed and idle beds, as means over its days.
    struct IsolationDays {
        double mean_shortage = 0, mean_idle = 0, worst_shortage = 0, closing_idle = 0;
    };

    template <class Decide>
    void advance(double operations, Work& work, Decide decide);
    [[nodiscard]] IsolationDays count_days(int path, double beds_before, double beds_after) const;
    void move(int path, Action action);
    [[nodiscard]] double share_of_decisions(const std::vector<int>& by_path) const;

    Model model_;
    std::shared_ptr<const Futures> futures_;
    int period_ = 1;
    double weight_ = 1;
    std::vector<Spell> spells_;
    std::vector<State> states_;
    std::vector<Kept> kept_;
    std::vector<CostParts> costs_;
    std::vector<int> outside_, adjusted_;
};

}  // namespace bedcore
