#pragma once

#include <vector>

#include "simulation/futures.h"

namespace bedcore::ordinary {

/// By path and then period, the beds that the ordinary side goes without.
using Taken = std::vector<std::vector<double>>;

/// The referrals for given isolation beds, by backward induction over the waiting list alone.
///
/// A period's places for electives are drawn from those that the paths had, whatever came before. A budget is
/// spread by a price on each unit spent, and is never passed.
class ReferralPlan {
public:
    ReferralPlan(Model model, const Futures& futures, const Taken& taken);

    [[nodiscard]] const Model& model() const { return model_; }
    [[nodiscard]] double price() const { return model_.costs.budget_price; }
    [[nodiscard]] double referrals(int period, double waiting, double spent) const;
    /// What referring one of so many waiting patients saves, in that period's money.
    [[nodiscard]] double worth(int period, double waiting) const;

private:
    /// A cost at evenly spaced lengths of list, from 0, with straight lines between and beyond them.
    struct ByList {
        double step = 1;
        std::vector<double> costs;

        [[nodiscard]] double at(double waiting) const;
    };

    void solve_at(double price);
    [[nodiscard]] double best(int period, double waiting, double most) const;
    [[nodiscard]] double mean_spend_without_a_cap() const;

    Model model_;
    double step_ = 1;
    std::vector<std::vector<double>> growth_;  ///< By period and path: new electives, less the places.
    std::vector<ByList> after_referrals_;      ///< By period: the cost from then on.
};

}  // namespace bedcore::ordinary
