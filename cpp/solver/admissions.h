#pragma once

#include <vector>

#include "kernels/block_matrix.h"
#include "lattice/lattice.h"

namespace bedcore {

/// One load of admissions that a period can end with, and the next period's list nodes that can go with it.
struct Ending {
    double load;
    int first_list, end_list;
    int first_source;  ///< Its sources in the matrix run from here, by elective node and then list node.

    [[nodiscard]] int rows() const { return end_list - first_list; }
};

/// What a period's emergencies and electives do to an ordinary ward with a given room.
///
/// Either the electives fill their places, and some list is left, or places are unfilled and there is no
/// list. So the outcomes lie on a line, the backlog (see Model::intake), and the expectation over both kinds
/// of arrival is a banded matrix along it. Where electives take all the room that emergencies leave, one line
/// serves. A ceiling or a theatre limit makes the load depend on the emergencies, and each load has its own.
struct Admissions {
    std::vector<Ending> endings;
    int sources = 0;
    BlockMatrix<row_block> matrix;  ///< Discounted.
    std::vector<float> cost;  ///< The period's expected cost, by elective and list node, padded to blocks.
};

Admissions plan_admissions(const Model& model, const Lattice& lattice, const Layer& layer,
                           const Branch& branch, Room room);

}  // namespace bedcore
