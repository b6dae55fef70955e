#include "kernels/loops.h"

namespace bedcore {
namespace {

/// A block of lanes in standard C++, which compilers turn into the processor's baseline vectors.
struct Plain {
    float v[lane_block];

    template <class Lane>
    static Plain each(Lane lane) {
        Plain result{};
        for (int i = 0; i < lane_block; ++i) result.v[i] = lane(i);
        return result;
    }

    static Plain all(float x) {
        return each([&](int) { return x; });
    }
    static Plain load(const float* from) {
        return each([&](int i) { return from[i]; });
    }
    static void prefetch(const float* /*from*/, std::ptrdiff_t /*ahead*/) {}
    void store(float* to) const {
        for (int i = 0; i < lane_block; ++i) to[i] = v[i];
    }

    Plain operator+(Plain b) const {
        return each([&](int i) { return v[i] + b.v[i]; });
    }
    Plain operator-(Plain b) const {
        return each([&](int i) { return v[i] - b.v[i]; });
    }
    Plain operator*(Plain b) const {
        return each([&](int i) { return v[i] * b.v[i]; });
    }
    [[nodiscard]] Plain plus_product(Plain a, Plain b) const { return *this + a * b; }
    [[nodiscard]] Plain min(Plain b) const {
        return each([&](int i) { return v[i] < b.v[i] ? v[i] : b.v[i]; });
    }
    [[nodiscard]] Plain max(Plain b) const {
        return each([&](int i) { return v[i] > b.v[i] ? v[i] : b.v[i]; });
    }

    /// Adding 2^23 leaves a float no bits for a fraction. Only counts are rounded, and none is negative.
    [[nodiscard]] Plain rounded() const { return (*this + all(0x1p23F)) - all(0x1p23F); }

    [[nodiscard]] float least() const {
        float result = v[0];
        for (const float x : v) result = x < result ? x : result;
        return result;
    }

    static void transpose(Plain* rows) {
        for (int i = 0; i < lane_block; ++i) {
            for (int j = 0; j < i; ++j) {
                const float kept = rows[i].v[j];
                rows[i].v[j] = rows[j].v[i];
                rows[j].v[i] = kept;
            }
        }
    }
};

}  // namespace

const Kernels& plain_kernels() {
    static constexpr Kernels table = Loops<Plain>::table("plain");
    return table;
}

}  // namespace bedcore
