#include "muster/engine/registry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <utility>

#include "muster/engine/rules/rules.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

template <class Named>
std::string names_of(const std::vector<Named>& entries) {
    std::string names;
    for (const Named& entry : entries) names += (names.empty() ? "" : ", ") + entry.name;
    return names;
}

void require_plain_name(const std::string& name) {
    const auto is_plain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '-' || letter == '_';
    };
    if (name.empty() || !std::ranges::all_of(name, is_plain)) {
        throw InputError(fmt::format("'{}' cannot name a rule or a parameter: use letters, digits, - and _", name));
    }
}

template <class Entry>
void require_new(const std::vector<Entry>& entries, const std::string& name, bool complete, std::string_view kind) {
    require_plain_name(name);
    if (!complete) throw InputError(fmt::format("{} '{}' is empty", kind, name));
    if (std::ranges::count(entries, name, &Entry::name) > 0)
        throw InputError(fmt::format("there is already a {} '{}'", kind, name));
}

/// Reads one `name=value` into `settings`.
void read_setting(const RuleEntry& rule, std::string_view text, RuleSettings& settings, TextSettings& texts) {
    const auto fault = [&](const std::string& cause) {
        return InputError(fmt::format("branching rule '{}': {}", rule.name, cause));
    };
    const std::string_view name = text.substr(0, text.find('='));
    if (std::ranges::count(rule.text_parameters, name, &TextParameter::name) > 0) {
        if (!texts.emplace(name, text.substr(std::min(name.size() + 1, text.size()))).second)
            throw fault(fmt::format("{} is given twice", name));
        return;
    }
    const auto parameter = std::ranges::find(rule.parameters, name, &RuleParameter::name);
    if (parameter == rule.parameters.end()) {
        std::string known = names_of(rule.parameters);
        if (!rule.text_parameters.empty()) known += (known.empty() ? "" : ", ") + names_of(rule.text_parameters);
        if (known.empty()) known = "none";
        throw fault(fmt::format("unknown parameter '{}'; it takes {}", name, known));
    }
    const std::string_view digits = text.substr(std::min(name.size() + 1, text.size()));
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    const bool in_range = value >= parameter->least && value <= parameter->most;
    if (error != std::errc{} || end != digits.data() + digits.size() || !in_range ||
        (parameter->whole && value != std::floor(value))) {
        throw fault(fmt::format("{} takes a {}number from {} to {}, not '{}'", name, parameter->whole ? "whole " : "",
                                parameter->least, parameter->most, digits));
    }
    if (!settings.emplace(name, value).second) throw fault(fmt::format("{} is given twice", name));
}

}  // namespace

void RuleRegistry::add(RuleEntry entry) {
    require_plain_name(entry.name);
    for (const RuleParameter& parameter : entry.parameters) require_plain_name(parameter.name);
    for (const TextParameter& parameter : entry.text_parameters) require_plain_name(parameter.name);
    if (!entry.make && !entry.make_with_text)
        throw InputError(fmt::format("branching rule '{}' has no function that makes it", entry.name));
    if (std::ranges::find(rules_, entry.name, &RuleEntry::name) != rules_.end()) {
        throw InputError(fmt::format("there is already a branching rule '{}'", entry.name));
    }
    rules_.push_back(std::move(entry));
}

std::shared_ptr<const BranchingRule> RuleRegistry::make(std::string_view text) const {
    const std::string_view name = text.substr(0, text.find(':'));
    const auto rule = std::ranges::find(rules_, name, &RuleEntry::name);
    if (rule == rules_.end()) {
        throw InputError(fmt::format("unknown branching rule '{}'; choose from {}", name, names_of(rules_)));
    }
    RuleSettings settings;
    TextSettings texts;
    for (std::size_t separator = name.size(); separator < text.size();) {
        const std::size_t next = std::min(text.find_first_of(":,", separator + 1), text.size());
        read_setting(*rule, text.substr(separator + 1, next - separator - 1), settings, texts);
        separator = next;
    }
    for (const RuleParameter& parameter : rule->parameters) settings.emplace(parameter.name, parameter.default_value);
    for (const TextParameter& parameter : rule->text_parameters) texts.emplace(parameter.name, parameter.default_value);
    return rule->make_with_text ? rule->make_with_text(settings, texts) : rule->make(settings);
}

void RuleRegistry::add_selection(SelectorEntry entry) {
    require_new(selections_, entry.name, entry.selector != nullptr, "node selection");
    selections_.push_back(std::move(entry));
}

void RuleRegistry::add_heuristic(HeuristicEntry entry) {
    require_new(heuristics_, entry.name, entry.make != nullptr, "heuristic");
    heuristics_.push_back(std::move(entry));
}

RuleRegistry standard_rules() {
    RuleRegistry registry;
    registry.add(rules::time_window());
    registry.add(rules::reliability());
    registry.add(rules::strong());
    registry.add(rules::pseudocost());
    registry.add(rules::most_infeasible());
    registry.add(rules::random());
    registry.add(rules::route_first());
    registry.add(rules::component());
    registry.add(rules::single_y());
    registry.add(rules::learned());
    return registry;
}

}  // namespace muster
