#pragma once

#include <vector>

#include "kernels/block_matrix.h"
#include "lattice/lattice.h"

namespace bedcore {

/// What a period's emergencies and electives do to an ordinary ward with a given room.
///
/// The ward ends either full, with some list, or with room left over and no list. So its outcomes lie on
/// one line, the backlog (see Model::intake), and the expectation over both kinds of arrival is a banded
/// matrix along it. The matrix's sources are numbered as the rows of a tile: first the full ward, by the next
/// period's elective and list nodes, then each of `left_over` by elective node.
struct Admissions {
    double room = 0;
    std::vector<double> left_over;     ///< Negative backlogs, rising.
    int first_list = 0, end_list = 0;  ///< The next period's list nodes that a full ward can have.
    BlockMatrix<row_block> matrix;     ///< Discounted.
    std::vector<float> cost;  ///< The period's expected cost, by elective and list node, padded to blocks.
};

Admissions plan_admissions(const Model& model, const Lattice& lattice, const Layer& layer,
                           const Branch& branch, double room);

}  // namespace bedcore
