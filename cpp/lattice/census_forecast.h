#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/model.h"

namespace bedcore {

/// Isolation patients on a day of one spell, from one state, kept so that any number of beds is quick to
/// price.
class CensusForecast {
public:
    CensusForecast() = default;

    CensusForecast(const Distribution& patients, Moments moments)
        : moments_(moments), tails_(patients.size()) {
        double chance = 0;
        double sum = 0;
        for (int i = count_of(patients) - 1; i >= 0; --i) {
            chance += patients[i].chance;
            sum += patients[i].chance * patients[i].value;
            tails_[i] = {patients[i].value, chance, sum};
        }
    }

    /// The forecast for a state that is not a node: this one's shape, moved and stretched to that
    /// state's mean and spread. At the node itself it is exact.
    class Moved {
    public:
        Moved() = default;
        Moved(const CensusForecast& shape, Moments moments)
            : shape_(&shape),
              centre_(moments.mean),
              stretch_(std::sqrt((moments.variance + rounding_variance) /
                                 (shape.moments_.variance + rounding_variance))) {}

        [[nodiscard]] double mean() const {
            return centre_ + stretch_ * (shape_->tails_.front().sum - shape_->moments_.mean);
        }
        [[nodiscard]] double expected_shortage(double beds) const {
            return stretch_ * shape_->expected_shortage(shape_->moments_.mean + (beds - centre_) / stretch_);
        }

    private:
        static constexpr double rounding_variance = 0.25;
        const CensusForecast* shape_ = nullptr;
        double centre_ = 0, stretch_ = 1;
    };

    [[nodiscard]] std::size_t bytes() const { return sizeof(*this) + sizeof(Tail) * tails_.size(); }
    [[nodiscard]] Moved in_place() const { return {*this, moments_}; }

    [[nodiscard]] double expected_shortage(double beds) const {
        if (beds >= tails_.back().patients) return 0;
        // A binary search without branches, which the processor could not predict.
        const Tail* tail = tails_.data();
        for (std::size_t span = tails_.size(); span > 1; span -= span / 2)
            tail += tail[span / 2 - 1].patients <= beds ? span / 2 : 0;
        return tail->sum - beds * tail->chance;
    }

private:
    struct Tail {
        double patients, chance, sum;  // Over the outcomes from `patients` up.
    };
    Moments moments_;
    std::vector<Tail> tails_;
};

}  // namespace bedcore
