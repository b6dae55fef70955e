#pragma once

#include <array>
#include <vector>

#include "solver/policy.h"

namespace bedcore {

struct Decision {
    Action action;
    double value;  ///< The expected cost from here on, in this period's money.
    bool outside;  ///< The state lies beyond the lattice, so its nearest edge was used.
};

/// Reads decisions from a policy, for true whole-number states: the period's own isolation cost plus the
/// interpolated cost of the rest. It holds working space, so each thread needs its own.
class Decider {
public:
    explicit Decider(const Policy& policy);

    Decision decide(int period, const State& state);
    /// The expected cost of all but conversions and subsidy, once `action` is taken, allowed or not.
    double cost_after(int period, const State& state, Action action);

private:
    struct Candidate {
        double beds, cost;
    };

    void locate(int period, const State& state);
    [[nodiscard]] int find_layer(int period, int peak);
    void locate_isolation(const State& state);
    void gather(int first_bed, int last_bed, int first_list, int last_list);
    void prepare_referrals(double waiting, int first_list, int last_list);
    [[nodiscard]] double after(Position beds, double waiting) const;
    [[nodiscard]] double expected_isolation_cost(double beds_before, double beds_after) const;
    [[nodiscard]] double choose_beds(const State& state, BedRange allowed, int first_bed, int last_bed) const;

    const Policy& policy_;
    const Model& model_;
    Subsidy subsidy_;

    // The state last located.
    const Layer* layer_ = nullptr;
    const PeriodAxes* axes_ = nullptr;
    bool outside_ = false;
    int choices_ = 0;
    std::vector<std::pair<int, double>> lanes_;
    std::vector<const float*> corners_, sources_;
    std::vector<float> weights_;
    std::array<CensusForecast::Moved, 2> census_;
    double mean_patients_ = 0;

    std::vector<float> plane_, referred_;
    std::vector<float> per_patient_, to_start_, fewest_, most_, penalty_;
};

}  // namespace bedcore
