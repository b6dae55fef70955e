#include "solver/isolation_prices.h"

namespace bedcore {
namespace {

/// The cost of the spells in which new beds are, or are not, `ready`.
std::vector<float> price(const Model& model, const Layer& layer, const Axis& beds, bool ready) {
    const int lanes = layer.lanes.padded();
    std::vector<float> costs(product(beds.size(), lanes), 0);
    for (int spell = 0; spell < count_of(layer.spells); ++spell) {
        if (layer.spells[spell].new_beds_ready != ready) continue;
        for (const Branch& branch : layer.branches) {
            const double weight = branch.chance * layer.spells[spell].share;
            for (int lane = 0; lane < lanes; ++lane) {
                const CensusForecast& census = branch.census[spell][std::min(lane, layer.lanes.count - 1)];
                const double mean = census.in_place().mean();
                for (int i = 0; i < beds.size(); ++i) {
                    const double cost =
                        model.costs.isolation(beds[i], mean, census.expected_shortage(beds[i]));
                    costs[product(i, lanes) + lane] += static_cast<float>(weight * cost);
                }
            }
        }
    }
    return costs;
}

}  // namespace

IsolationPrices::IsolationPrices(const Model& model, const Lattice& lattice, const Layer& layer)
    : lanes_(layer.lanes.padded()),
      all_days_(price(model, layer, lattice.in(layer.period).beds, false)),
      refit_days_(price(model, layer, lattice.in(layer.period - 1).beds, false)),
      later_days_(price(model, layer, lattice.in(layer.period).beds, true)) {
    for (std::size_t i = 0; i < all_days_.size(); ++i) all_days_[i] += later_days_[i];
    const double lowest_step = model.possible_beds().low;
    for (const double patients : layer.lanes.patients)
        occupied_.push_back(
            static_cast<float>(std::min(model.beds, model.steps.at_least(patients, lowest_step))));
}

}  // namespace bedcore
