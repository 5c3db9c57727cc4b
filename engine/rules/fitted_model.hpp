#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "muster/engine/candidate.hpp"
#include "muster/engine/features.hpp"

namespace muster::rules {

/// Scores a candidate by its features: the output of a small neural network, plus those of some regression trees.
struct FittedModel {
    struct Input {
        std::size_t feature = 0;
        bool logarithm = false;
    };
    /// A linear map. Negative outputs of all layers but the last are cut off.
    struct Layer {
        std::vector<std::vector<double>> weights;  ///< A row for each output.
        std::vector<double> biases;
    };
    /// Goes on to `below` if its input is at most `value`, else to `above`. A leaf has no input, and gives `value`.
    struct Branch {
        double value = 0;
        int input = -1, below = 0, above = 0;
    };

    [[nodiscard]] double score(const Features& features) const;

    std::vector<Input> inputs;
    std::vector<Layer> layers;
    std::vector<std::vector<Branch>> trees;  ///< Each has its root first.
    /// What it was fitted to. Empty for all.
    std::vector<SplitKind> kinds;
    std::vector<std::string> relaxations;
};

/// Reads the format `muster-rule/1`. Throws InputError with `name`, the line and the cause.
FittedModel parse_fitted_model(std::string_view bytes, const std::string& name);

}  // namespace muster::rules
