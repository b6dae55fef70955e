#include <doctest/doctest.h>

#include <random>

#include "kernels/block_matrix.h"
#include "lattice/axis.h"

using namespace bedcore;
using doctest::Approx;

namespace {

std::vector<float> random_values(std::size_t count, unsigned seed) {
    std::mt19937 generator(seed);
    std::vector<float> values(count);
    for (float& value : values) value = static_cast<float>(generator() % 1000) / 10;
    return values;
}

template <int Width>
BlockMatrix<Width> sparse(const std::vector<float>& dense, int outputs, int sources) {
    BlockMatrix<Width> matrix;
    typename BlockMatrix<Width>::Builder builder(sources);
    for (int output = 0; output < outputs; ++output) {
        for (int source = 0; source < sources; ++source)
            builder.add(output % Width, source, dense[output * sources + source]);
        if (output % Width == Width - 1 || output == outputs - 1) builder.finish_block(matrix);
    }
    return matrix;
}

}  // namespace

TEST_SUITE_BEGIN("kernels");

TEST_CASE("referrals are the best of all counts, however bumpy the cost") {
    constexpr int lanes = 40;
    for (unsigned seed = 0; seed < 48; ++seed) {
        const Axis list = seed % 2 == 0 ? Axis::every(0, 20) : Axis({0, 1, 2, 5, 6, 14, 15, 17, 40});
        const auto quadratic = static_cast<float>(seed % 3) / 2;
        const Subsidy subsidy{3, quadratic, 1 / std::max(2 * quadratic, 1e-20F),
                              seed % 4 < 2 ? 1e9F : static_cast<float>(seed % 7)};
        std::vector<float> in = random_values(product(list.size(), lanes), seed);
        // Lanes that are alike are the harder case, since the search then skips the most.
        for (int i = 0; seed >= 24 && i < count_of(in); ++i) in[i] = in[i - i % lanes] + in[i] / 100;
        const std::vector<float> nodes(list.nodes().begin(), list.nodes().end());
        std::vector<float> out(in.size());
        kernels().refer(out.data(), in.data(), nodes.data(), list.size(), lanes, subsidy);
        for (int cell = 0; cell < count_of(out); ++cell) {
            const double waiting = list[cell / lanes];
            double best = 1e30;
            for (int count = 0; count <= std::min<double>(waiting, subsidy.most); ++count) {
                double cost = (3.0 + static_cast<double>(quadratic) * count) * count;
                list.locate(waiting - count).spread([&](int node, double share) {
                    cost += share * in[node * lanes + cell % lanes];
                });
                best = std::min(best, cost);
            }
            REQUIRE(out[cell] == Approx(best).epsilon(1e-4));
        }
    }
}

TEST_CASE("the sparse products equal plain sums") {
    constexpr int rows = 13;
    constexpr int lanes = 40;
    const std::vector<float> in = random_values(product(rows, lanes), 1);
    const std::vector<float> weights = random_values(product(lanes, lanes), 2);
    const std::vector<float> row_cost = random_values(16, 3);
    std::vector<float> along(in.size());
    std::vector<float> down(in.size(), 5);
    kernels().mix_lanes(along.data(), in.data(), rows, lanes,
                        sparse<lane_block>(weights, lanes, lanes).view());
    kernels().mix_rows(down.data(), in.data(), rows, lanes, sparse<row_block>(weights, rows, rows).view(),
                       row_cost.data(), 0.5, true);
    for (int row = 0; row < rows; ++row) {
        for (int lane = 0; lane < lanes; ++lane) {
            double along_sum = 0;
            double down_sum = row_cost[row];
            for (int k = 0; k < lanes; ++k) along_sum += weights[lane * lanes + k] * in[row * lanes + k];
            for (int k = 0; k < rows; ++k) down_sum += weights[row * rows + k] * in[k * lanes + lane];
            REQUIRE(along[row * lanes + lane] == Approx(along_sum));
            REQUIRE(down[row * lanes + lane] == Approx(5 + down_sum / 2));
        }
    }
}

TEST_CASE("transposing writes the kept lanes and nothing else") {
    for (const int rows : {3, 8, 19}) {
        constexpr int lanes = 16, kept = 11, stride = 21;
        const std::vector<float> in = random_values(product(rows, lanes), 4);
        std::vector<float> out(product(lanes, stride), -1);
        kernels().transpose(out.data(), stride, in.data(), rows, lanes, kept);
        for (int cell = 0; cell < count_of(out); ++cell) {
            const int lane = cell / stride;
            const int row = cell % stride;
            REQUIRE(out[cell] == (lane < kept && row < rows ? in[row * lanes + lane] : -1));
        }
    }
}

TEST_SUITE_END();
