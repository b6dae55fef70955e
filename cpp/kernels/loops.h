#pragma once

#include "kernels/referral_loops.h"

namespace bedcore {

/// The kernels, written once over a block of lanes `V`. See kernels.h for what each computes.
template <class V>
struct Loops {
    using Index = std::ptrdiff_t;
    static constexpr Index width = lane_block;

    static constexpr Kernels table(const char* name) {
        return {name,
                blend,
                mix_lanes,
                mix_rows,
                ReferralLoops<V>::refer,
                relax,
                relax_both,
                transpose,
                ReferralLoops<V>::cheapest};
    }

    template <int Blocks>
    static void blend_blocks(float* out, std::size_t at, const float* const* sources, const float* weights,
                             int terms) {
        V sums[Blocks];
        for (V& sum : sums) sum = V::all(0);
        for (int term = 0; term < terms; ++term) {
            const V weight = V::all(weights[term]);
            const float* source = sources[term] + at;
            for (int b = 0; b < Blocks; ++b)
                sums[b] = sums[b].plus_product(weight, V::load(source + b * width));
        }
        for (int b = 0; b < Blocks; ++b) sums[b].store(out + at + b * width);
    }

    static void blend(float* out, std::size_t count, const float* const* sources, const float* weights,
                      int terms) {
        std::size_t at = 0;
        for (; at + 8 * width <= count; at += 8 * width) blend_blocks<8>(out, at, sources, weights, terms);
        for (; at + 3 * width <= count; at += 3 * width) blend_blocks<3>(out, at, sources, weights, terms);
        for (; at < count; at += width) blend_blocks<1>(out, at, sources, weights, terms);
    }

    template <int Rows>
    static void mix_lanes_of(float* out, const float* in, Index in_lanes, BlockMatrixView matrix) {
        for (int block = 0; block < matrix.blocks; ++block) {
            V sums[Rows];
            for (V& sum : sums) sum = V::all(0);
            for (int term = matrix.starts[block]; term < matrix.starts[block + 1]; ++term) {
                const V weights = V::load(matrix.weights + term * width);
                const float* source = in + matrix.sources[term];
                for (int r = 0; r < Rows; ++r)
                    sums[r] = sums[r].plus_product(weights, V::all(source[r * in_lanes]));
            }
            for (Index r = 0; r < Rows; ++r) sums[r].store(out + (r * matrix.blocks + block) * width);
        }
    }

    static void mix_lanes(float* out, const float* in, int rows, int in_lanes, BlockMatrixView matrix) {
        const Index lanes = matrix.blocks * width;
        Index row = 0;
        for (; row + 8 <= rows; row += 8) {
            prefetch<V>(in + row * in_lanes, 8 * Index{in_lanes}, 16 * Index{in_lanes});
            mix_lanes_of<8>(out + row * lanes, in + row * in_lanes, in_lanes, matrix);
        }
        for (; row + 4 <= rows; row += 4)
            mix_lanes_of<4>(out + row * lanes, in + row * in_lanes, in_lanes, matrix);
        for (; row < rows; ++row) mix_lanes_of<1>(out + row * lanes, in + row * in_lanes, in_lanes, matrix);
    }

    template <int Blocks>
    static void mix_rows_of(float* out, const float* in, int rows, Index lanes, BlockMatrixView matrix,
                            const float* row_cost, float scale, bool add) {
        for (int block = 0; block < matrix.blocks; ++block) {
            const Index first = Index{block} * row_block;
            for (Index r = 0; r < row_block; ++r)
                prefetch<V>(out + (first + r) * lanes, Blocks * width, 3 * row_block * lanes);
            V sums[row_block][Blocks];
            for (int r = 0; r < row_block; ++r) {
                for (int b = 0; b < Blocks; ++b) sums[r][b] = V::all(row_cost[first + r]);
            }
            for (Index term = matrix.starts[block]; term < matrix.starts[block + 1]; ++term) {
                const float* source = in + matrix.sources[term] * lanes;
                V values[Blocks];
                for (int b = 0; b < Blocks; ++b) values[b] = V::load(source + b * width);
                for (int r = 0; r < row_block; ++r) {
                    const V weight = V::all(matrix.weights[term * row_block + r]);
                    for (int b = 0; b < Blocks; ++b) sums[r][b] = sums[r][b].plus_product(weight, values[b]);
                }
            }
            for (int r = 0; r < row_block; ++r) {
                if (first + r >= rows) break;
                for (int b = 0; b < Blocks; ++b) {
                    float* to = out + (first + r) * lanes + b * width;
                    (add ? V::load(to) : V::all(0)).plus_product(V::all(scale), sums[r][b]).store(to);
                }
            }
        }
    }

    static void mix_rows(float* out, const float* in, int rows, int lanes, BlockMatrixView matrix,
                         const float* row_cost, float scale, bool add) {
        Index k = 0;
        for (; k + 3 * width <= lanes; k += 3 * width) {
            mix_rows_of<3>(out + k, in + k, rows, lanes, matrix, row_cost, scale, add);
        }
        if (lanes - k == 2 * width)
            mix_rows_of<2>(out + k, in + k, rows, lanes, matrix, row_cost, scale, add);
        if (lanes - k == width) mix_rows_of<1>(out + k, in + k, rows, lanes, matrix, row_cost, scale, add);
    }

    template <bool First, bool Between>
    static void relax_as(float* out, float shift, Option option, int rows, Index lanes) {
        for (Index row = 0; row < rows * lanes; row += lanes) {
            for (Index k = 0; k < lanes; k += width) {
                V cost = V::load(option.tile + row + k);
                if constexpr (Between) {
                    cost = cost.plus_product(V::all(option.share_of_next),
                                             V::load(option.next_tile + row + k) - cost);
                }
                cost = cost + V::load(option.lane_cost + k);
                if constexpr (!First) cost = cost.min(V::load(out + row + k) + V::all(shift));
                cost.store(out + row + k);
            }
        }
    }

    static void relax(float* out, float shift, bool first, Option option, int rows, int lanes) {
        if (option.share_of_next > 0) {
            (first ? relax_as<true, true> : relax_as<false, true>)(out, shift, option, rows, lanes);
        } else {
            (first ? relax_as<true, false> : relax_as<false, false>)(out, shift, option, rows, lanes);
        }
    }

    static void relax_both(float* running, float shift, Option option, float* out, bool first,
                           const float* lane_cost, int rows, int lanes) {
        for (Index row = 0; row < Index{rows} * lanes; row += lanes) {
            prefetch<V>(out + row, lanes, 256);
            for (Index k = 0; k < lanes; k += width) {
                const V least = (V::load(option.tile + row + k) + V::load(option.lane_cost + k))
                                    .min(V::load(running + row + k) + V::all(shift));
                least.store(running + row + k);
                const V cost = least + V::load(lane_cost + k);
                (first ? cost : cost.min(V::load(out + row + k))).store(out + row + k);
            }
        }
    }

    static void transpose(float* out, std::size_t stride, const float* in, int rows, int lanes, int kept) {
        if (rows < width) {
            for (Index k = 0; k < kept; ++k) {
                for (Index row = 0; row < rows; ++row) out[k * stride + row] = in[row * lanes + k];
            }
            return;
        }
        for (Index k = 0; k < kept; k += width) {
            for (Index next = 0; next < rows; next += width) {
                const Index row = next + width <= rows ? next : rows - width;  // The last square overlaps.
                V square[lane_block];
                for (Index i = 0; i < width; ++i) square[i] = V::load(in + (row + i) * lanes + k);
                V::transpose(square);
                for (Index i = 0; i < width; ++i) {
                    if (k + i < kept) square[i].store(out + (k + i) * stride + row);
                }
            }
        }
    }
};

}  // namespace bedcore
