#include "muster/engine/rules/fitted_model.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "muster/engine/registry.hpp"
#include "muster/support/error.hpp"

namespace muster::rules {
namespace {

FittedModel model_with(const std::string& fields) {
    return parse_fitted_model(
        "{\"format\": \"muster-rule/1\", \"inputs\": [\"violation\", \"log gap\"],\n" + fields + "}", "model.json");
}

TEST_CASE("a fitted model adds its trees to its network") {
    const FittedModel model = model_with(R"(
        "layers": [{"weights": [[2, 0], [0, 1]], "biases": [1, 0]}, {"weights": [[-3, 5]], "biases": [0.5]}],
        "trees": [[[0, 0.25, 1, 2], [10], [20]], [[100]]])");
    const auto score = [&](double violation, double gap) {
        Features features(feature_names.size());
        features[std::ranges::find(feature_names, "violation") - feature_names.begin()] = violation;
        features[std::ranges::find(feature_names, "gap") - feature_names.begin()] = gap;
        return model.score(features);
    };
    CHECK(score(0.25, 0) == doctest::Approx(-3 * 1.5 + 0.5 + 10 + 100));
    CHECK(score(0.5, std::exp(2) - 1e-4) == doctest::Approx(-3 * 2 + 5 * 2 + 0.5 + 20 + 100));
}

TEST_CASE("a faulty model is refused with its line and the cause") {
    const std::vector<std::pair<std::string, std::string>> faults{
        {R"("notes": "")", "model.json:1: layers: a model needs layers or trees"},
        {R"("layer": [])", R"(model.json:2: "layer": unknown field; did you mean "layers"?)"},
        {R"("inputs": [])", "model.json:2: inputs: it is given twice"},
        {R"("layers": 3)", "model.json:2: layers: expected a list"},
        {R"("layers": [[1]])", "model.json:2: layers: expected {weights, biases}"},
        {R"("layers": [{"weights": [[1]], "biases": [0]}])",
         "model.json:2: weights: the layer has 2 inputs, but this row has 1"},
        {R"("layers": [{"weights": [[1, null]], "biases": [0]}])",
         "model.json:2: weights: expected a number, found null"},
        {R"("layers": [{"weights": [[1, 2]]}])",
         "model.json:2: biases: each output needs a bias and a row of weights; found 0 and 1"},
        {R"("trees": [[]])", "model.json:2: trees: a tree needs a root"},
        {R"("trees": [[[0, 1]]])", "model.json:2: trees: expected [value] or [input, threshold, below, above]"},
        {R"("trees": [[[2, 0, 1, 1], [1]]])", "model.json:2: trees: 2 is not the index of an input"},
        {R"("trees": [[[0, 0, 0, 1], [1]]])", "model.json:2: trees: 0 is not the index of a later entry of this tree"},
        {R"("trees": [[[0, 0, 1, 2], [1]]])", "model.json:2: trees: 2 is not the index of a later entry of this tree"},
        {R"("trees": [[[1]]], "kinds": ["visits"])",
         R"(model.json:2: kinds: unknown name "visits"; did you mean "visit"?)"}};
    for (const auto& fault : faults) CHECK_THROWS_WITH_AS(model_with(fault.first), fault.second.c_str(), InputError);
    CHECK_THROWS_WITH_AS(parse_fitted_model(R"({"format": "muster-rule/2"})", "new.json"),
                         R"(new.json:1: format: expected "muster-rule/1", found "muster-rule/2")", InputError);
    CHECK_THROWS_AS(parse_fitted_model("[]", "list.json"), InputError);
    CHECK_THROWS_AS(static_cast<void>(standard_rules().make("learned:model=no-such-model.json")), InputError);
}

}  // namespace
}  // namespace muster::rules
