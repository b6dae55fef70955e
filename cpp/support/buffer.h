#pragma once

#include <cstddef>
#include <memory>

namespace bedcore {

/// Aligned floats that start uninitialised, so that the thread that fills a page is the first to touch it.
class Buffer {
public:
    Buffer() = default;
    explicit Buffer(std::size_t count) { reserve(count); }

    /// Makes room for `count` floats. Growing discards the contents.
    float* reserve(std::size_t count);

    [[nodiscard]] float* data() { return data_; }
    [[nodiscard]] const float* data() const { return data_; }

private:
    struct Release {
        void operator()(void* memory) const { ::operator delete(memory); }
    };
    std::unique_ptr<void, Release> memory_;
    float* data_ = nullptr;
    std::size_t capacity_ = 0;
};

}  // namespace bedcore
