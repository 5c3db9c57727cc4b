#include "muster/engine/rules/fitted_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "muster/engine/observer.hpp"
#include "muster/support/error.hpp"
#include "muster/support/json.hpp"
#include "muster/support/text.hpp"

namespace muster::rules {
namespace {

constexpr std::string_view model_format = "muster-rule/1";
constexpr std::string_view logarithm_prefix = "log ";
/// Part of the format: it keeps the logarithm of 0 finite.
constexpr double logarithm_shift = 1e-4;

class ModelReader {
public:
    explicit ModelReader(const std::string& name) : name_(name) {}

    [[nodiscard]] FittedModel model(const JsonValue& top) const {
        const JsonValue* format = top.find("format");
        if (format == nullptr || format->text != model_format)
            fail(format != nullptr ? *format : top, "format",
                 fmt::format("expected \"{}\", found {}", model_format,
                             format != nullptr ? to_json(*format) : std::string("none")));
        require_fields(top, {"format", "notes", "inputs", "layers", "trees", "kinds", "relaxations"});
        FittedModel model;
        for (const JsonValue& entry : list_in(top, "inputs")) model.inputs.push_back(input(entry));
        if (model.inputs.empty()) fail(top, "inputs", "a model needs at least one");
        std::size_t width = model.inputs.size();
        for (const JsonValue& entry : list_in(top, "layers"))
            width = model.layers.emplace_back(layer(entry, width)).biases.size();
        if (!model.layers.empty() && width != 1)
            fail(list_in(top, "layers").back(), "layers", fmt::format("the last must have 1 output, not {}", width));
        for (const JsonValue& entry : list_in(top, "trees")) model.trees.push_back(tree(entry, model.inputs.size()));
        if (model.layers.empty() && model.trees.empty()) fail(top, "layers", "a model needs layers or trees");
        for (const JsonValue& entry : list_in(top, "kinds")) model.kinds.push_back(kind(entry));
        for (const JsonValue& entry : list_in(top, "relaxations"))
            model.relaxations.emplace_back(text(entry, "relaxations"));
        return model;
    }

private:
    [[noreturn]] void fail(const JsonValue& at, std::string_view field, std::string_view cause) const {
        throw InputError(fmt::format("{}:{}: {}: {}", name_, at.line, field, cause));
    }

    void require_fields(const JsonValue& object, const std::vector<std::string_view>& known) const {
        for (const JsonValue& member : object.children) {
            if (std::ranges::count(known, member.key) == 0)
                fail(member, in_quotes(member.key), "unknown field" + suggestion(member.key, known));
            if (object.find(member.key) != &member) fail(member, member.key, "it is given twice");
        }
    }

    [[nodiscard]] std::span<const JsonValue> list(const JsonValue& value, std::string_view field) const {
        if (value.kind != JsonValue::Kind::list) fail(value, field, "expected a list");
        return value.children;
    }

    [[nodiscard]] std::span<const JsonValue> list_in(const JsonValue& object, std::string_view field) const {
        const JsonValue* value = object.find(field);
        return value != nullptr ? list(*value, field) : std::span<const JsonValue>();
    }

    [[nodiscard]] std::string_view text(const JsonValue& value, std::string_view field) const {
        if (value.kind != JsonValue::Kind::text) fail(value, field, "expected a name, found " + to_json(value));
        return value.text;
    }

    [[nodiscard]] std::vector<double> numbers(std::span<const JsonValue> values, std::string_view field) const {
        std::vector<double> read;
        for (const JsonValue& value : values) {
            if (value.kind != JsonValue::Kind::number || !std::isfinite(value.number))
                fail(value, field, "expected a number, found " + to_json(value));
            read.push_back(value.number);
        }
        return read;
    }

    [[nodiscard]] std::size_t position(const JsonValue& at, std::string_view field, std::string_view name,
                                       const std::vector<std::string_view>& known) const {
        const auto found = std::ranges::find(known, name);
        if (found == known.end()) fail(at, field, "unknown name " + in_quotes(name) + suggestion(name, known));
        return static_cast<std::size_t>(found - known.begin());
    }

    [[nodiscard]] FittedModel::Input input(const JsonValue& value) const {
        std::string_view name = text(value, "inputs");
        const bool logarithm = name.starts_with(logarithm_prefix);
        if (logarithm) name.remove_prefix(logarithm_prefix.size());
        return {position(value, "inputs", name, {feature_names.begin(), feature_names.end()}), logarithm};
    }

    [[nodiscard]] SplitKind kind(const JsonValue& value) const {
        std::vector<std::string_view> names;
        for (int index = 0; index <= static_cast<int>(SplitKind::sharing); ++index)
            names.push_back(to_string(static_cast<SplitKind>(index)));
        return static_cast<SplitKind>(position(value, "kinds", text(value, "kinds"), names));
    }

    [[nodiscard]] FittedModel::Layer layer(const JsonValue& value, std::size_t inputs) const {
        if (value.kind != JsonValue::Kind::object) fail(value, "layers", "expected {weights, biases}");
        require_fields(value, {"weights", "biases"});
        FittedModel::Layer read{{}, numbers(list_in(value, "biases"), "biases")};
        for (const JsonValue& row : list_in(value, "weights")) {
            if (read.weights.emplace_back(numbers(list(row, "weights"), "weights")).size() != inputs)
                fail(row, "weights",
                     fmt::format("the layer has {} inputs, but this row has {}", inputs, row.children.size()));
        }
        if (read.biases.empty() || read.biases.size() != read.weights.size())
            fail(value, "biases",
                 fmt::format("each output needs a bias and a row of weights; found {} and {}", read.biases.size(),
                             read.weights.size()));
        return read;
    }

    /// A branch leads only to later ones, so every walk ends.
    [[nodiscard]] std::vector<FittedModel::Branch> tree(const JsonValue& value, std::size_t inputs) const {
        const std::span<const JsonValue> entries = list(value, "trees");
        if (entries.empty()) fail(value, "trees", "a tree needs a root");
        std::vector<FittedModel::Branch> branches;
        for (const JsonValue& entry : entries) {
            const std::vector<double> parts = numbers(list(entry, "trees"), "trees");
            const auto index = [&](int part, std::size_t least, std::size_t end, std::string_view what) {
                const double number = parts[part];
                if (number != std::floor(number) || number < static_cast<double>(least) ||
                    number >= static_cast<double>(end))
                    fail(entry, "trees", fmt::format("{} is not the index of {}", number, what));
                return static_cast<int>(number);
            };
            const auto later = [&](int part) {
                return index(part, branches.size() + 1, entries.size(), "a later entry of this tree");
            };
            if (parts.size() == 1) {
                branches.push_back({parts[0]});
            } else if (parts.size() == 4) {
                branches.push_back({parts[1], index(0, 0, inputs, "an input"), later(2), later(3)});
            } else {
                fail(entry, "trees", "expected [value] or [input, threshold, below, above]");
            }
        }
        return branches;
    }

    const std::string& name_;
};

double leaf_value(const std::vector<FittedModel::Branch>& tree, const std::vector<double>& inputs) {
    const FittedModel::Branch* branch = tree.data();
    // The libraries that fit trees compare in single precision.
    while (branch->input >= 0)
        branch = &tree[static_cast<float>(inputs[branch->input]) <= branch->value ? branch->below : branch->above];
    return branch->value;
}

}  // namespace

double FittedModel::score(const Features& features) const {
    std::vector<double> values;
    values.reserve(inputs.size());
    for (const auto& [feature, logarithm] : inputs)
        values.push_back(logarithm ? std::log(std::max(features[feature], 0.0) + logarithm_shift) : features[feature]);
    double sum = 0;
    for (const std::vector<Branch>& tree : trees) sum += leaf_value(tree, values);
    for (const Layer& layer : layers) {
        std::vector<double> outputs = layer.biases;
        for (std::size_t row = 0; row < outputs.size(); ++row) {
            outputs[row] += std::inner_product(values.begin(), values.end(), layer.weights[row].begin(), 0.0);
            if (&layer != &layers.back()) outputs[row] = std::max(outputs[row], 0.0);
        }
        values = std::move(outputs);
    }
    return layers.empty() ? sum : sum + values.front();
}

FittedModel parse_fitted_model(std::string_view bytes, const std::string& name) {
    return ModelReader(name).model(parse_json(decode_text(bytes, name), name));
}

}  // namespace muster::rules
