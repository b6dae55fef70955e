#pragma once

#include <algorithm>
#include <vector>

#include "kernels/kernels.h"
#include "support/sizes.h"

namespace bedcore {

/// Owns a sparse matrix in the kernels' form, `Width` outputs to a block.
template <int Width>
class BlockMatrix {
public:
    /// Collects one block at a time, in a dense table that is reused.
    class Builder {
    public:
        explicit Builder(int sources) : dense_(product(sources, Width), 0.0), first_(sources) {}

        void add(int output, int source, double weight) {
            dense_[product(source, Width) + output] += weight;
            first_ = std::min(first_, source);
            last_ = std::max(last_, source);
        }

        void finish_block(BlockMatrix& matrix) {
            for (int source = first_; source <= last_; ++source) {
                double* weights = &dense_[product(source, Width)];
                if (std::all_of(weights, weights + Width, [](double weight) { return weight == 0; }))
                    continue;
                matrix.sources_.push_back(source);
                for (int i = 0; i < Width; ++i) matrix.weights_.push_back(static_cast<float>(weights[i]));
                std::fill_n(weights, Width, 0.0);
            }
            matrix.starts_.push_back(count_of(matrix.sources_));
            first_ = count_of(dense_);
            last_ = -1;
        }

    private:
        std::vector<double> dense_;
        int first_, last_ = -1;
    };

    [[nodiscard]] BlockMatrixView view() const {
        return {count_of(starts_) - 1, starts_.data(), sources_.data(), weights_.data()};
    }
    [[nodiscard]] std::size_t bytes() const {
        return sizeof(float) * weights_.capacity() + sizeof(int) * sources_.capacity();
    }
    [[nodiscard]] double weight_count() const { return static_cast<double>(weights_.size()); }

private:
    std::vector<int> starts_{0}, sources_;
    std::vector<float> weights_;
};

}  // namespace bedcore
