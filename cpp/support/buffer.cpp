#include "support/buffer.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace bedcore {

void* Memory::reserve(std::size_t bytes) {
    if (bytes <= capacity_) return data_;
    constexpr std::size_t cache_line = 64;
    constexpr std::size_t huge_page = std::size_t{2} << 20U;
    const std::size_t alignment = bytes >= huge_page ? huge_page : cache_line;
    std::size_t space = bytes + alignment;
    capacity_ = 0;
    memory_.reset();
    memory_.reset(::operator new(space));
    void* start = memory_.get();
    data_ = std::align(alignment, bytes, start, space);
    capacity_ = bytes;
#ifdef __linux__
    // Faulting in small pages takes longer than the arithmetic that fills them.
    if (alignment == huge_page) madvise(data_, bytes, MADV_HUGEPAGE);
#endif
    return data_;
}

}  // namespace bedcore
