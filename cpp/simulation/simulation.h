#pragma once

#include <array>
#include <memory>
#include <vector>

#include "simulation/futures.h"
#include "solver/decider.h"

namespace bedcore {

/// Keep `beds_per_patient` times today's patients plus `spare_beds`, as nearly as the limits allow, and
/// refer down to `longest_list`.
struct RuleOfThumb {
    double beds_per_patient, spare_beds, longest_list;

    [[nodiscard]] Action decide(const Model& model, const State& state) const;
};

/// The true whole-number dynamics, over given futures, a period at a time so that the part of the policy
/// in use stays in cache.
class Simulation {
public:
    static constexpr std::array count_names{
        "isolation_beds", "ordinary_patients", "waiting",    "to_isolation", "to_ordinary", "referrals",
        "shortage",       "idle_beds",         "admissions", "diversions",   "turned_away"};
    static constexpr std::array cost_names{"to_isolation", "to_ordinary",  "subsidy",   "shortage",
                                           "idle_bed",     "admission",    "diversion", "turned_away",
                                           "waiting",      "final_waiting"};
    using PathCosts = std::array<double, cost_names.size()>;

    /// Without `keep_counts`, only costs are kept.
    Simulation(Model model, std::shared_ptr<const Futures> futures, bool keep_counts);

    /// Both go on to the horizon's end.
    void follow(const Policy& policy, Work& work);
    void follow(const RuleOfThumb& rule, Work& work);
    /// One period, by a policy that was solved for it as its first, with its own view of the epidemic.
    void follow_fresh_plan(const Policy& policy, Work& work);

    [[nodiscard]] const Futures& futures() const { return *futures_; }
    [[nodiscard]] int kept_counts() const { return count_of(counts_); }
    [[nodiscard]] const PathTable& counts(int index) const { return counts_[index]; }
    [[nodiscard]] const std::vector<PathCosts>& costs() const { return costs_; }
    /// The share of decisions taken from beyond the lattice.
    [[nodiscard]] double outside_share() const;
    [[nodiscard]] std::vector<Visits> visits() const;

private:
    template <class Decide>
    void step(double operations, Work& work, Decide decide);
    void move(int path, Action action);

    Model model_;
    std::shared_ptr<const Futures> futures_;
    int period_ = 1;
    double weight_ = 1;
    std::vector<State> states_;
    std::vector<PathTable> counts_;
    std::vector<PathCosts> costs_;
    std::vector<int> outside_;
};

}  // namespace bedcore
