#include <algorithm>

#include "muster/bench/campaign.hpp"
#include "muster/bench/process.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

/// Sized to end within minutes on two cores, even if most rules time out.
Campaign compare_rules(const RuleRegistry& rules) {
    Campaign campaign;
    campaign.time_limit = 4;
    const int cores = this_machine().cores;
    campaign.jobs = std::max(cores / 2, std::min(cores, 2));  // Two threads of one physical core slow each other down.
    campaign.configurations.clear();
    for (const RuleEntry& rule : rules.rules()) {
        const auto place = rule.name == default_rule ? campaign.configurations.begin() : campaign.configurations.end();
        campaign.configurations.insert(place, {rule.name, "--branching " + rule.name});
    }
    return campaign;
}

Campaign compare_peers() {
    Campaign campaign;
    campaign.fleet = {"limited", "unlimited"};
    campaign.peers = {"cbc", "highs"};
    return campaign;
}

Campaign plan_large_set() {
    Campaign campaign;
    campaign.instances = {"large"};
    campaign.solu = "large";
    campaign.configurations = {{"search", ""}, {"heuristic", "--method heuristic"}};
    campaign.time_limit = 10;
    campaign.threads = 2;
    return campaign;
}

Campaign plan_scenarios() {
    Campaign campaign;
    campaign.instances = {"scenarios"};
    campaign.solu = "scenarios";
    campaign.vehicles = {"fractional", "whole", "packed"};
    campaign.time_limit = 10;
    campaign.threads = 2;
    return campaign;
}

Campaign paper_campaign(std::vector<std::string> fleet, const std::vector<std::string>& methods) {
    Campaign campaign;
    campaign.paper_tables = true;
    campaign.instances = {"long"};
    campaign.time_limit = 300;
    campaign.fleet = std::move(fleet);
    campaign.configurations = {{"search", ""}};
    for (const std::string& method : methods) campaign.configurations.push_back({method, "--method " + method});
    return campaign;
}

}  // namespace

std::vector<std::string> preset_names() {
    return {"rules", "peers", "paper", "table4", "table5", "table6", "large", "scenarios"};
}

Campaign preset(std::string_view name, const RuleRegistry& rules) {
    if (name == "rules") return compare_rules(rules);
    if (name == "peers") return compare_peers();
    if (name == "large") return plan_large_set();
    if (name == "scenarios") return plan_scenarios();
    if (name == "paper") return paper_campaign({"unlimited", "limited"}, {"rel-res", "dpm"});
    if (name == "table5") return paper_campaign({"unlimited"}, {"rel-res"});
    if (name == "table6") return paper_campaign({"limited"}, {"rel-res"});
    if (name == "table4") {
        Campaign campaign = paper_campaign({"unlimited"}, {"dpm"});
        campaign.instances = {"l01", "l02", "l03", "l04", "l05"};
        return campaign;
    }
    throw InputError("there is no preset " + in_quotes(name) + "; the presets are " + joined(preset_names(), ", "));
}

}  // namespace muster::bench
