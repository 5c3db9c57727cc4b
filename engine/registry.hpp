#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "muster/engine/branching.hpp"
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

struct RuleEntry {
    std::string name, help;
    std::vector<RuleParameter> parameters;
    std::function<std::shared_ptr<const BranchingRule>(const RuleSettings&)> make;
};

/// The entry of a rule that has no parameters.
template <class Rule>
RuleEntry plain_rule(std::string name, std::string help) {
    return {std::move(name), std::move(help), {}, [](const RuleSettings&) { return std::make_shared<Rule>(); }};
}

/// Branching rules by name. A plain value: copy standard_rules() and add to it.
class RuleRegistry {
public:
    /// Throws InputError if the name is taken, or is not made of letters, digits, `-` and `_`.
    void add(RuleEntry entry);
    /// In the order in which they were added.
    [[nodiscard]] const std::vector<RuleEntry>& rules() const { return rules_; }
    /// From `name`, or `name:parameter=value:parameter=value` (commas may separate parameters too). Throws InputError.
    [[nodiscard]] std::shared_ptr<const BranchingRule> make(std::string_view text) const;

private:
    std::vector<RuleEntry> rules_;
};

inline constexpr std::string_view default_rule = "time-window";

/// The rules that ship with Muster.
RuleRegistry standard_rules();

}  // namespace muster
