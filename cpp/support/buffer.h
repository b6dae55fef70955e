#pragma once

#include <cstddef>
#include <memory>

namespace bedcore {

/// Aligned memory that starts uninitialised, so that the thread that fills a page is the first to touch it.
class Memory {
public:
    /// Growing discards the contents.
    void* reserve(std::size_t bytes);
    [[nodiscard]] void* data() const { return data_; }

private:
    struct Release {
        void operator()(void* memory) const { ::operator delete(memory); }
    };
    std::unique_ptr<void, Release> memory_;
    void* data_ = nullptr;
    std::size_t capacity_ = 0;
};

template <class Value>
class BufferOf {
public:
    BufferOf() = default;
    explicit BufferOf(std::size_t count) { reserve(count); }

    Value* reserve(std::size_t count) { return static_cast<Value*>(memory_.reserve(count * sizeof(Value))); }
    [[nodiscard]] Value* data() { return static_cast<Value*>(memory_.data()); }
    [[nodiscard]] const Value* data() const { return static_cast<const Value*>(memory_.data()); }

private:
    Memory memory_;
};

using Buffer = BufferOf<float>;

}  // namespace bedcore
