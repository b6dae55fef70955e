#pragma once

#include <vector>

#include "lattice/layers.h"

namespace bedcore {

/// A period's expected shortage and idle cost in one true state, for any number of beds.
class IsolationCost {
public:
    explicit IsolationCost(const Model& model) : model_(model) {}

    /// The forecasts take their shape from `lane`, the nearest to the state.
    void locate(const Layer& layer, int lane, const State& state, double last_epidemic) {
        layer_ = &layer;
        before_ = state.isolation_beds;
        const int branches = count_of(layer.branches);
        forecasts_.resize(layer.spells.size() * branches);
        means_.assign(layer.spells.size(), 0);
        for (int i = 0; i < branches; ++i) {
            const Branch& branch = layer.branches[i];
            const Moments closing =
                closing_moments(model_, layer, state.isolation_patients, last_epidemic, branch.peak);
            for (int spell = 0; spell < count_of(means_); ++spell) {
                CensusForecast::Moved& forecast = forecasts_[spell * branches + i];
                forecast = {branch.census[spell][lane],
                            model_.days.patients_in(layer.spells[spell], state.isolation_patients, closing,
                                                    layer.swing)};
                means_[spell] += branch.chance * forecast.mean();
            }
        }
    }

    [[nodiscard]] const std::vector<Spell>& spells() const { return layer_->spells; }
    [[nodiscard]] double late_patients() const { return means_.back(); }

    [[nodiscard]] double with(double beds) const {
        double cost = 0;
        auto forecast = forecasts_.begin();
        auto mean = means_.begin();
        for (const Spell& spell : spells()) {
            const double usable = spell.usable_beds(before_, beds);
            double shortage = 0;
            for (const Branch& branch : layer_->branches)
                shortage += branch.chance * (forecast++)->expected_shortage(usable);
            cost += spell.share * model_.costs.isolation(usable, *mean++, shortage);
        }
        return cost;
    }

    /// No number of beds in the range costs less. It is much quicker to find than a cost.
    [[nodiscard]] double at_least(BedRange beds) const {
        double cost = 0;
        auto mean = means_.begin();
        for (const Spell& spell : spells()) {
            const double least_short = std::max(0.0, *mean - spell.usable_beds(before_, beds.high));
            const double least_idle = std::max(0.0, spell.usable_beds(before_, beds.low) - *mean++);
            cost += spell.share * (model_.costs.shortage * least_short + model_.costs.idle_bed * least_idle);
        }
        return cost;
    }

private:
    const Model& model_;
    const Layer* layer_ = nullptr;
    double before_ = 0;
    std::vector<CensusForecast::Moved> forecasts_;  // By spell, then branch.
    std::vector<double> means_;                     // By spell.
};

}  // namespace bedcore
