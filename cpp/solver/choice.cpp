#include "solver/choice.h"

#include <optional>

namespace bedcore {

Subsidy for_kernels(CostCurve subsidy, double most) {
    return {static_cast<float>(subsidy.linear), static_cast<float>(subsidy.quadratic),
            static_cast<float>(1 / std::max(2 * subsidy.quadratic, 1e-20)),
            static_cast<float>(std::min(most, 1e15))};
}

Choice::Choice(const Model& model, const Lattice& lattice, Work& work)
    : model_(model), lattice_(lattice), work_(work), scratch_(work.threads()) {}

void Choice::apply(int layer_index, const float* after, KeptCosts& kept, float* values) {
    const Layer& layer = lattice_.layers.all[layer_index];
    const PeriodAxes& axes = lattice_.in(layer.period);
    const AfterLayout layout(lattice_, layer);
    const int rows = axes.list.size();
    const int lanes = layer.lanes.padded();
    const int electives = layer.last_elective.size();
    const std::vector<float> list(axes.list.nodes().begin(), axes.list.nodes().end());
    const Subsidy subsidy =
        for_kernels(model_.subsidy_in(layer.period), model_.most_referrals(layer.period, 0));
    std::optional<IsolationPrices> prices;
    std::optional<ValueLayout> value_layout;
    if (values != nullptr) {
        prices.emplace(model_, lattice_, layer);
        value_layout.emplace(model_, lattice_, layer);
    }

    const double operations = 10.0 * static_cast<double>(lattice_.values_in(layer, lanes));
    work_.for_each(axes.ward.size() * electives, operations, [&](int task, int thread) {
        const int ward = task / electives;
        const int elective = task % electives;
        float* referred = scratch_[thread].referred.reserve(product(axes.beds.size(), rows, lanes));
        float* planes = kept.at(layer_index, ward);
        if (planes != nullptr) planes += KeptCosts::plane_at(axes, layer, ward, elective, 0);
        for (int beds = 0; beds < axes.choices[ward]; ++beds) {
            const float* tile = after + layout.at(ward, beds, elective);
            if (prices)
                kernels().refer(referred + product(beds, rows, lanes), tile, list.data(), rows, lanes,
                                subsidy);
            if (planes != nullptr)
                kernels().transpose(planes + product(beds, rows), product(axes.choices[ward], rows), tile,
                                    rows, lanes, layer.lanes.count);
        }
        if (prices && value_layout)
            BedSweep(model_, lattice_, layer, *prices, ward, scratch_[thread])
                .fill(values, *value_layout, elective);
    });
}

}  // namespace bedcore
