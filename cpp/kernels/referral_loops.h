#pragma once

#include "kernels/kernels.h"

namespace bedcore {

/// Asks for the values `ahead` of a run, so that they come from memory while this run is worked on.
template <class V>
void prefetch(const float* run, std::ptrdiff_t count, std::ptrdiff_t ahead) {
    constexpr int floats_in_a_cache_line = 16;
    for (std::ptrdiff_t at = 0; at < count; at += floats_in_a_cache_line) V::prefetch(run + at, ahead);
}

/// The kernels that choose referrals, over a block of lanes `V`. See kernels.h for what each computes.
template <class V>
struct ReferralLoops {
    using Index = std::ptrdiff_t;
    static constexpr Index width = lane_block;

    /// The best referrals that leave the list on a stretch of this slope, and what they then cost.
    static V on_stretch(V start, V slope, V to_start, V fewest, V most, Subsidy subsidy) {
        const V linear = V::all(subsidy.linear);
        const V count = ((slope - linear) * V::all(subsidy.per_slope)).max(fewest).min(most).rounded();
        return start.plus_product(slope, to_start - count)
            .plus_product(count, linear.plus_product(V::all(subsidy.quadratic), count));
    }

    static float between(float x, float low, float high) {
        x = x > low ? x : low;
        return x < high ? x : high;
    }

    // The subsidy is convex, so r referrals can be best only where the marginal subsidy at r matches the
    // slope of `in` at the list they leave. The least and greatest slope over the lanes therefore bound
    // the rows that each node and stretch can serve, whatever the shape of `in`.
    template <int Blocks>
    static void refer_stretches(float* out, const float* in, const float* nodes, int rows, Index lanes,
                                Subsidy subsidy) {
        float fewest_before = 0;
        Index cursor = 0;
        for (Index from = 0; from + 1 < rows; ++from) {
            const float length = nodes[from + 1] - nodes[from];
            const V per_patient = V::all(1 / length);
            V start[Blocks];
            V slope[Blocks];
            V least = V::all(forbidden);
            V greatest = V::all(-forbidden);
            for (int b = 0; b < Blocks; ++b) {
                start[b] = V::load(in + from * lanes + b * width);
                slope[b] = (V::load(in + (from + 1) * lanes + b * width) - start[b]) * per_patient;
                least = least.min(slope[b]);
                greatest = greatest.max(slope[b]);
            }
            const float steepest = -(V::all(0) - greatest).least();
            const float fewest =
                between((least.least() - subsidy.linear) * subsidy.per_slope - 0.51F, 0, subsidy.most);
            const float most =
                between((steepest - subsidy.linear) * subsidy.per_slope + 0.51F, 0, subsidy.most);
            const float first = nodes[from] + (length > 1 && fewest < fewest_before ? fewest : fewest_before);
            const float last = nodes[from] + (length - 1) + most;
            fewest_before = fewest;
            cursor = cursor > from ? cursor : from + 1;
            while (cursor > from + 1 && nodes[cursor - 1] >= first) --cursor;
            while (cursor < rows && nodes[cursor] < first) ++cursor;
            for (; cursor < rows && nodes[cursor] <= last; ++cursor) {
                const float count = nodes[cursor] - nodes[from];
                float* to = out + cursor * lanes;
                if (length == 1) {
                    const V paid = V::all((subsidy.linear + subsidy.quadratic * count) * count);
                    for (int b = 0; b < Blocks; ++b)
                        V::load(to + b * width).min(start[b] + paid).store(to + b * width);
                    continue;
                }
                const V low = V::all(count - length);
                const V high = V::all(count < subsidy.most ? count : subsidy.most);
                for (int b = 0; b < Blocks; ++b) {
                    const V cost = on_stretch(start[b], slope[b], V::all(count), low, high, subsidy);
                    V::load(to + b * width).min(cost).store(to + b * width);
                }
            }
        }
    }

    /// The best counts on eight stretches, rounded to the safe side. `slopes` has a block for each.
    template <class Pick>
    static void counts_for(float* counts, V* slopes, float lean, float most, Subsidy subsidy, Pick pick) {
        V::transpose(slopes);
        V slope = slopes[0];
        for (Index i = 1; i < width; ++i) slope = pick(slope, slopes[i]);
        const V count = (slope - V::all(subsidy.linear)) * V::all(subsidy.per_slope) + V::all(lean);
        count.max(V::all(0)).min(V::all(most)).rounded().store(counts);
    }

    // The same where every list length is a node, so that the bounds can be found for eight rows at once.
    template <int Blocks>
    static void refer_counts(float* out, const float* in, int rows, Index lanes, Subsidy subsidy) {
        constexpr float lean = 0.02F;
        const float longest = between(subsidy.most, 0, static_cast<float>(rows));
        Index fewest_before = 0;
        for (Index first = 0; first + 1 < rows; first += width) {
            V least[lane_block];
            V greatest[lane_block];
            for (Index i = 0; i < width; ++i) {
                const float* row = in + (first + i + 1 < rows ? first + i : first) * lanes;
                prefetch<V>(row, Blocks * width, rows * lanes);
                least[i] = greatest[i] = V::load(row + lanes) - V::load(row);
                for (int b = 1; b < Blocks; ++b) {
                    const V slope = V::load(row + lanes + b * width) - V::load(row + b * width);
                    least[i] = least[i].min(slope);
                    greatest[i] = greatest[i].max(slope);
                }
            }
            float fewest[lane_block];
            float most[lane_block];
            counts_for(fewest, least, -lean, longest, subsidy, [](V a, V b) { return a.min(b); });
            counts_for(most, greatest, lean, longest, subsidy, [](V a, V b) { return a.max(b); });
            for (Index from = first; from < first + width && from + 1 < rows; ++from) {
                const auto allowed = static_cast<Index>(most[from - first]);
                const Index last = from + allowed < rows ? allowed : rows - 1 - from;
                for (Index count = fewest_before > 1 ? fewest_before : 1; count <= last; ++count) {
                    const auto referred = static_cast<float>(count);
                    const V paid = V::all((subsidy.linear + subsidy.quadratic * referred) * referred);
                    float* to = out + (from + count) * lanes;
                    for (int b = 0; b < Blocks; ++b)
                        V::load(to + b * width)
                            .min(V::load(in + from * lanes + b * width) + paid)
                            .store(to + b * width);
                }
                fewest_before = static_cast<Index>(fewest[from - first]);
            }
        }
    }

    template <int Blocks>
    static void refer_lanes(float* out, const float* in, const float* nodes, int rows, Index lanes,
                            Subsidy subsidy) {
        if (nodes[rows - 1] - nodes[0] == static_cast<float>(rows - 1)) {
            refer_counts<Blocks>(out, in, rows, lanes, subsidy);
        } else {
            refer_stretches<Blocks>(out, in, nodes, rows, lanes, subsidy);
        }
    }

    static void refer(float* out, const float* in, const float* nodes, int rows, int lanes, Subsidy subsidy) {
        for (Index at = 0; at < Index{rows} * lanes; at += width) V::load(in + at).store(out + at);
        if (subsidy.most == 0) return;
        Index k = 0;
        for (; k + 4 * width <= lanes; k += 4 * width)
            refer_lanes<4>(out + k, in + k, nodes, rows, lanes, subsidy);
        if (lanes - k == 3 * width) refer_lanes<3>(out + k, in + k, nodes, rows, lanes, subsidy);
        if (lanes - k == 2 * width) refer_lanes<2>(out + k, in + k, nodes, rows, lanes, subsidy);
        if (lanes - k == width) refer_lanes<1>(out + k, in + k, nodes, rows, lanes, subsidy);
    }

    static void cheapest(float* out, const float* in, int count, int stride, Stretches stretches,
                         Subsidy subsidy) {
        for (Index run = 0; run < count; ++run) {
            const float* values = in + run * stride;
            V best = V::all(forbidden);
            for (Index s = 0; s < stretches.count; s += width) {
                const V start = V::load(values + s);
                const V slope = (V::load(values + s + 1) - start) * V::load(stretches.per_patient + s);
                const V cost =
                    on_stretch(start, slope, V::load(stretches.to_start + s), V::load(stretches.fewest + s),
                               V::load(stretches.most + s), subsidy);
                best = best.min(cost + V::load(stretches.penalty + s));
            }
            out[run] = best.least();
        }
    }
};

}  // namespace bedcore
