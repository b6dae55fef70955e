#include "solver/policy.h"

#include <utility>

#include "solver/choice.h"
#include "solver/expectation.h"
#include "solver/tables.h"

namespace bedcore {
namespace {

// Vector loads may run this far past the last value.
constexpr int overrun = 2 * lane_block;

/// The working values of the largest period.
std::size_t largest_period(const Lattice& lattice) {
    std::size_t largest = 0;
    for (int period = 1; period <= count_of(lattice.periods); ++period) {
        std::size_t values = 0;
        for (int i = lattice.layers.first_of(period); i < lattice.layers.end_of(period); ++i) {
            values += lattice.values_in(lattice.layers.all[i], lattice.layers.all[i].lanes.padded());
        }
        largest = std::max(largest, values);
    }
    return largest;
}

}  // namespace

double bytes_to_induce(const Lattice& lattice) {
    return lattice.layers.bytes +
           sizeof(float) * (lattice.states() + 2.0 * static_cast<double>(largest_period(lattice)));
}

Policy induce(const Model& model, Lattice lattice_to_keep, Work& work) {
    Policy policy{model, std::move(lattice_to_keep), {}, {0}};
    const Lattice& lattice = policy.lattice;
    const std::vector<Layer>& layers = lattice.layers.all;
    for (const Layer& layer : layers) {
        policy.layer_starts.push_back(policy.layer_starts.back() +
                                      lattice.values_in(layer, layer.lanes.count));
    }
    const std::size_t total = policy.layer_starts.back();
    std::fill_n(policy.after.reserve(total + overrun) + total, overrun, 0.0F);

    Expectation expectation(model, lattice, work);
    Choice choice(model, lattice, work);
    Buffer after(largest_period(lattice));
    Buffer values(largest_period(lattice));
    std::vector<std::size_t> after_starts(layers.size());
    std::vector<std::size_t> value_starts(layers.size());
    for (int period = model.periods; period >= 1; --period) {
        const int first = lattice.layers.first_of(period);
        const int end = lattice.layers.end_of(period);
        std::size_t after_size = 0;
        std::size_t value_size = 0;
        for (int i = first; i < end; ++i) {
            after_starts[i] = std::exchange(
                after_size, after_size + lattice.values_in(layers[i], layers[i].lanes.padded()));
            for (const Branch& branch : layers[i].branches) {
                const float* next = branch.next >= 0 ? values.data() + value_starts[branch.next] : nullptr;
                expectation.apply(layers[i], branch, next, after.data() + after_starts[i],
                                  &branch == layers[i].branches.data());
            }
            value_starts[i] = value_size;
            if (period > 1) value_size += ValueLayout(model, lattice, layers[i]).size();
        }
        values.reserve(value_size);
        for (int i = first; i < end; ++i) {
            // The first period's value is needed at the start alone, and deciding there gives it.
            choice.apply(layers[i], after.data() + after_starts[i],
                         policy.after.data() + policy.layer_starts[i],
                         period > 1 ? values.data() + value_starts[i] : nullptr);
        }
        work.reach(1 - static_cast<double>(policy.layer_starts[first]) / static_cast<double>(total));
    }
    policy.multiply_adds = expectation.multiply_adds();
    return policy;
}

}  // namespace bedcore
