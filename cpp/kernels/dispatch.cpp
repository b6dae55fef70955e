#include <cstdlib>
#include <string_view>

#include "kernels/kernels.h"

#if defined(BEDCORE_AVX2) && defined(_MSC_VER)
#include <intrin.h>
#endif

namespace bedcore {
namespace {

const Kernels& fastest() {
#if defined(BEDCORE_AVX2) && defined(_MSC_VER)
    int info[4];
    __cpuid(info, 1);
    constexpr int fma_xsave_avx = (1 << 12) | (1 << 27) | (1 << 28);
    if ((info[2] & fma_xsave_avx) == fma_xsave_avx && (_xgetbv(0) & 6) == 6) {
        __cpuidex(info, 7, 0);
        if ((info[1] & (1 << 5)) != 0) return avx2_kernels();
    }
#elif defined(BEDCORE_AVX2)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return avx2_kernels();
#endif
    return plain_kernels();
}

}  // namespace

const Kernels& kernels() {
    static const Kernels& chosen = []() -> const Kernels& {
        const char* wanted = std::getenv("BEDCORE_KERNELS");
        return wanted != nullptr && std::string_view(wanted) == "plain" ? plain_kernels() : fastest();
    }();
    return chosen;
}

}  // namespace bedcore
