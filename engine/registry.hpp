#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "muster/engine/branching.hpp"
#include "muster/engine/node_selector.hpp"
#include "muster/support/numbers.hpp"

namespace muster {

struct RuleParameter {
    std::string name, help;
    double default_value = 0;
    double least = 0, most = 1e9;
    bool whole = true;  ///< Takes whole numbers only.
};

/// A value, within its range, for every parameter of a rule.
using RuleSettings = std::map<std::string, double>;

/// A parameter whose value is text, such as the name of a file. It cannot hold `:` or `,`.
struct TextParameter {
    std::string name, help;
    std::string default_value{};
};

using TextSettings = std::map<std::string, std::string>;

struct RuleEntry {
    std::string name, help;
    std::vector<RuleParameter> parameters;
    std::function<std::shared_ptr<const BranchingRule>(const RuleSettings&)> make;
    std::vector<TextParameter> text_parameters{};
    /// Takes the place of `make`, for a rule with text parameters.
    std::function<std::shared_ptr<const BranchingRule>(const RuleSettings&, const TextSettings&)> make_with_text{};
};

struct SelectorEntry {
    std::string name, help;
    std::shared_ptr<const NodeSelector> selector;
};

/// The node selections that ship with Muster, the default first.
std::vector<SelectorEntry> node_selections();

class PrimalHeuristic;  // In solver/primal_heuristic.hpp.

struct HeuristicEntry {
    std::string name, help;
    std::function<std::shared_ptr<PrimalHeuristic>()> make;  ///< Called once for each solve.
};

/// The entry of a rule that has no parameters.
template <class Rule>
RuleEntry plain_rule(std::string name, std::string help) {
    return {std::move(name), std::move(help), {}, [](const RuleSettings&) { return std::make_shared<Rule>(); }};
}

/// Branching rules, node selections and primal heuristics by name. A plain value: copy standard_rules() and add to it.
class RuleRegistry {
public:
    /// Throws InputError if the name is taken, or is not made of letters, digits, `-` and `_`.
    void add(RuleEntry entry);
    /// In the order in which they were added.
    [[nodiscard]] const std::vector<RuleEntry>& rules() const { return rules_; }
    /// From `name`, or `name:parameter=value:parameter=value` (commas may separate parameters too). Throws InputError.
    [[nodiscard]] std::shared_ptr<const BranchingRule> make(std::string_view text) const;

    /// These throw as add() does. Every registry starts with node_selections().
    void add_selection(SelectorEntry entry);
    void add_heuristic(HeuristicEntry entry);
    [[nodiscard]] const std::vector<SelectorEntry>& selections() const { return selections_; }
    [[nodiscard]] const std::vector<HeuristicEntry>& heuristics() const { return heuristics_; }

private:
    std::vector<RuleEntry> rules_;
    std::vector<SelectorEntry> selections_ = node_selections();
    std::vector<HeuristicEntry> heuristics_;
};

inline constexpr std::string_view default_rule = "time-window";

/// The rules that ship with Muster.
RuleRegistry standard_rules();

}  // namespace muster
