#include "solver/policy.h"

#include <utility>

#include "solver/choice.h"
#include "solver/expectation.h"
#include "solver/tables.h"

namespace bedcore {
namespace {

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

WardNodes nodes_within(const Lattice& lattice, const std::vector<Span>& ranges) {
    WardNodes nodes;
    for (int i = 0; i < count_of(lattice.periods); ++i) {
        std::vector<bool>& within = nodes.emplace_back();
        for (const double patients : lattice.periods[i].ward.nodes())
            within.push_back(ranges.empty() || (ranges[i].low <= patients && patients <= ranges[i].high));
    }
    return nodes;
}

/// Fills `kept`, and returns the multiply-adds that the expectation took.
double induce(const Model& model, const Lattice& lattice, KeptCosts& kept, Work& work) {
    const std::vector<Layer>& layers = lattice.layers.all;
    const double states = lattice.states();
    double done = 0;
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
            choice.apply(i, after.data() + after_starts[i], kept,
                         period > 1 ? values.data() + value_starts[i] : nullptr);
            done += static_cast<double>(lattice.values_in(layers[i], layers[i].lanes.count));
        }
        work.reach(done / states);
    }
    return expectation.multiply_adds();
}

}  // namespace

double bytes_to_induce(const Lattice& lattice) {
    return lattice.layers.bytes +
           sizeof(float) * (lattice.states() + 2.0 * static_cast<double>(largest_period(lattice)));
}

Policy::Policy(Model solved_model, Lattice solved_lattice, const std::vector<Span>& likely, Work& work)
    : model(std::move(solved_model)),
      lattice(std::move(solved_lattice)),
      threads_(work.threads()),
      likely_nodes_(nodes_within(lattice, likely)),
      likely_(lattice, likely_nodes_) {
    multiply_adds = induce(model, lattice, likely_, work);
}

const float* Policy::costs_after(int layer, int ward) const {
    if (const float* costs = likely_.at(layer, ward)) return costs;
    const std::scoped_lock lock(unlikely_->solving);
    std::optional<KeptCosts>& rest = unlikely_->costs;
    if (!rest) {
        WardNodes nodes = likely_nodes_;
        for (std::vector<bool>& period : nodes) period.flip();
        KeptCosts costs(lattice, nodes);
        Work work(threads_);
        induce(model, lattice, costs, work);
        rest = std::move(costs);
    }
    return rest->at(layer, ward);
}

}  // namespace bedcore
