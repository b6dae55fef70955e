#pragma once

#include <cstddef>

// The solver's inner loops. They work on tiles: one row for each list length, one lane of that row
// for each state of the isolation ward. This header and the loops use no library code, so that nothing
// compiled for AVX2 can be linked into a caller that runs on older processors.

namespace bedcore {

constexpr int lane_block = 8;  ///< Rows are padded to a multiple of this.
constexpr int row_block = 4;   ///< Output rows that `mix_rows` holds in registers together.
constexpr float forbidden = 1e37F;

/// A sparse matrix whose outputs come in blocks. Block b has the terms from starts[b] to starts[b + 1];
/// each term has one source, and a weight for every output of the block.
struct BlockMatrixView {
    int blocks;
    const int* starts;
    const int* sources;
    const float* weights;
};

struct Subsidy {
    float linear, quadratic;
    float per_slope;  ///< 1 / (2 quadratic), or huge: the best count is (slope - linear) times this.
    float most;
};

/// For one list length, the stretches between list nodes that referrals can reach. Padded to whole blocks.
struct Stretches {
    int count;
    const float* per_patient;  ///< 1 / the stretch's length.
    const float* to_start;     ///< Referrals that would bring the list to the stretch's start.
    const float* fewest;
    const float* most;
    const float* penalty;  ///< `forbidden` for padding.
};

/// One way to set the beds: a point between two tiles, plus a cost for each lane.
struct Option {
    const float* tile;
    const float* next_tile;
    float share_of_next;
    const float* lane_cost;
};

struct Kernels {
    const char* name;

    /// out = sum of weights[i] * sources[i]. `count` is rounded up to a whole block.
    void (*blend)(float* out, std::size_t count, const float* const* sources, const float* weights,
                  int terms);

    /// Applies the matrix along every row.
    void (*mix_lanes)(float* out, const float* in, int rows, int in_lanes, BlockMatrixView matrix);

    /// out (+)= scale * (row_cost + the matrix applied down every lane).
    void (*mix_rows)(float* out, const float* in, int rows, int lanes, BlockMatrixView matrix,
                     const float* row_cost, float scale, bool add);

    /// out(w) = min over r of subsidy(r) + in(w - r), with `in` linear between the list's nodes.
    void (*refer)(float* out, const float* in, const float* nodes, int rows, int lanes, Subsidy subsidy);

    /// out = min(out + shift, option), or just the option if `first`.
    void (*relax)(float* out, float shift, bool first, Option option, int rows, int lanes);

    /// Two in one pass: `relax(running, shift, false, option)`, then `running` + `lane_cost` offered to
    /// `out`.
    void (*relax_both)(float* running, float shift, Option option, float* out, bool first,
                       const float* lane_cost, int rows, int lanes);

    /// Copies lane k of a tile to out[k * stride], for the first `kept` lanes.
    void (*transpose)(float* out, std::size_t stride, const float* in, int rows, int lanes, int kept);

    /// For each of `count` runs of list nodes, `stride` apart, the cost under the best referrals.
    void (*cheapest)(float* out, const float* in, int count, int stride, Stretches stretches,
                     Subsidy subsidy);
};

/// The fastest that this processor runs, or the plain ones if BEDCORE_KERNELS=plain.
const Kernels& kernels();
const Kernels& plain_kernels();
const Kernels& avx2_kernels();

}  // namespace bedcore
