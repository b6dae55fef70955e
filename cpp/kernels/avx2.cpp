#include <immintrin.h>

#include "kernels/loops.h"

namespace bedcore {
namespace {

struct Avx2 {
    __m256 v;

    static Avx2 all(float x) { return {_mm256_set1_ps(x)}; }
    static Avx2 load(const float* from) { return {_mm256_loadu_ps(from)}; }
    static void prefetch(const float* from, std::ptrdiff_t ahead) {
        // As an integer, because the address may lie beyond the table.
        const auto address = reinterpret_cast<std::size_t>(from) + ahead * sizeof(float);
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        _mm_prefetch(reinterpret_cast<const char*>(address), _MM_HINT_T1);
    }
    void store(float* to) const { _mm256_storeu_ps(to, v); }

    Avx2 operator+(Avx2 b) const { return {_mm256_add_ps(v, b.v)}; }
    Avx2 operator-(Avx2 b) const { return {_mm256_sub_ps(v, b.v)}; }
    Avx2 operator*(Avx2 b) const { return {_mm256_mul_ps(v, b.v)}; }
    [[nodiscard]] Avx2 plus_product(Avx2 a, Avx2 b) const { return {_mm256_fmadd_ps(a.v, b.v, v)}; }
    [[nodiscard]] Avx2 min(Avx2 b) const { return {_mm256_min_ps(v, b.v)}; }
    [[nodiscard]] Avx2 max(Avx2 b) const { return {_mm256_max_ps(v, b.v)}; }
    [[nodiscard]] Avx2 rounded() const {
        return {_mm256_round_ps(v, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)};
    }

    [[nodiscard]] float least() const {
        __m128 x = _mm_min_ps(_mm256_castps256_ps128(v), _mm256_extractf128_ps(v, 1));
        x = _mm_min_ps(x, _mm_movehl_ps(x, x));
        return _mm_cvtss_f32(_mm_min_ss(x, _mm_movehdup_ps(x)));
    }

    static void transpose(Avx2* rows) {
        __m256 pairs[lane_block];
        __m256 quads[lane_block];
        for (int i = 0; i < lane_block; i += 2) {
            pairs[i] = _mm256_unpacklo_ps(rows[i].v, rows[i + 1].v);
            pairs[i + 1] = _mm256_unpackhi_ps(rows[i].v, rows[i + 1].v);
        }
        for (int i = 0; i < lane_block; i += 4) {
            quads[i] = _mm256_shuffle_ps(pairs[i], pairs[i + 2], 0x44);
            quads[i + 1] = _mm256_shuffle_ps(pairs[i], pairs[i + 2], 0xEE);
            quads[i + 2] = _mm256_shuffle_ps(pairs[i + 1], pairs[i + 3], 0x44);
            quads[i + 3] = _mm256_shuffle_ps(pairs[i + 1], pairs[i + 3], 0xEE);
        }
        for (int i = 0; i < 4; ++i) {
            rows[i].v = _mm256_permute2f128_ps(quads[i], quads[i + 4], 0x20);
            rows[i + 4].v = _mm256_permute2f128_ps(quads[i], quads[i + 4], 0x31);
        }
    }
};

}  // namespace

const Kernels& avx2_kernels() {
    static constexpr Kernels table = Loops<Avx2>::table("avx2");
    return table;
}

}  // namespace bedcore
