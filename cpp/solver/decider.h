#pragma once

#include <optional>
#include <vector>

#include "solver/isolation_cost.h"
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

    /// Given `beds`, allowed or not, it chooses only the referrals.
    Decision decide(int period, const State& state, std::optional<double> beds = {});
    /// The expected cost of all but conversions and subsidy, once `action` is taken, allowed or not.
    double cost_after(int period, const State& state, Action action);

private:
    /// The part of the plane of beds and list that a decision can reach, in nodes.
    struct Patch {
        int first_bed, last_bed, first_list, last_list;
    };
    struct Referrals {
        double count, cost;
    };

    void locate(int period, const State& state);
    [[nodiscard]] int find_layer(int period, int peak);
    void locate_isolation(const State& state);
    void gather(Patch patch);
    void price_referrals(Patch patch, double waiting, double most);
    [[nodiscard]] Referrals choose_referrals(Patch patch, double beds, double waiting, double most) const;
    [[nodiscard]] double after(Position beds, double waiting) const;

    const Policy& policy_;
    const Model& model_;
    std::vector<CostCurve> subsidies_;  // By period.

    // The state last located.
    const Layer* layer_ = nullptr;
    const PeriodAxes* axes_ = nullptr;
    bool outside_ = false;
    int choices_ = 0;
    std::vector<std::pair<int, double>> lanes_;
    std::vector<const float*> corners_, sources_;
    std::vector<float> weights_;
    IsolationCost isolation_;

    std::vector<float> plane_, referred_;
    std::vector<float> per_patient_, to_start_, fewest_, most_, penalty_;
};

}  // namespace bedcore
