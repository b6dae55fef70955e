// Prints this machine's memory bandwidth in bytes a second, then its single-precision multiply-adds a second.

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <vector>

#ifdef __FMA__
#include <immintrin.h>
#endif

namespace {

using Lanes = float __attribute__((vector_size(32)));
constexpr int threads = 2;

Lanes multiply_add(Lanes x, Lanes y) {
#ifdef __FMA__
    return _mm256_fmadd_ps(x, y, y);
#else
    return x * y + y;
#endif
}

template <class Job>
double best_seconds(Job job) {
    double best = 1e9;
    for (int repeat = 0; repeat < 7; ++repeat) {
        const auto start = std::chrono::steady_clock::now();
        job();
        best =
            std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return best;
}

/// One array read and another written, as in each half of a backup.
double bandwidth() {
    constexpr long count = 1L << 26;
    const std::vector<float> from(count, 1);
    std::vector<float> to(count);
    const double seconds = best_seconds([&] {
#pragma omp parallel for num_threads(threads)
        for (long i = 0; i < count; ++i) to[i] = 2 * from[i];
    });
    return static_cast<double>(to[count / 2]) * count * sizeof(float) / seconds;
}

double multiply_adds() {
    constexpr long rounds = 20'000'000;
    constexpr int chains = 12;  // Enough to hide each one's latency.
    volatile float factor = 0.999F;
    [[maybe_unused]] volatile float kept = 0;  // So that the work cannot be skipped.
    const double seconds = best_seconds([&] {
#pragma omp parallel num_threads(threads)
        {
            const Lanes scale = Lanes{} + factor;
            std::array<Lanes, chains> sums{};
            for (int i = 0; i < chains; ++i) sums[i] += static_cast<float>(i);
            for (long round = 0; round < rounds; ++round) {
                for (Lanes& sum : sums) sum = multiply_add(sum, scale);
            }
            float total = 0;
            for (const Lanes& sum : sums) {
                for (int lane = 0; lane < 8; ++lane) total += sum[lane];
            }
            kept = total;
        }
    });
    return 8.0 * threads * chains * rounds / seconds;
}

}  // namespace

int main() { std::printf("%g %g\n", bandwidth(), multiply_adds()); }
