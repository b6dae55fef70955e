#pragma once

#include <vector>

#include "lattice/lattice.h"
#include "support/buffer.h"

namespace bedcore {

/// A solved scenario: the expected cost after any decision, at every node.
struct Policy {
    Model model;
    Lattice lattice;
    Buffer after;
    std::vector<std::size_t> layer_starts;
    double multiply_adds = 0;  ///< Done by the expectation, for benchmarks.
};

/// Backward induction over a lattice.
Policy induce(const Model& model, Lattice lattice, Work& work);

/// The memory that `induce` needs, with the lattice's own.
double bytes_to_induce(const Lattice& lattice);

}  // namespace bedcore
