#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "muster/bench/entrant.hpp"
#include "muster/engine/registry.hpp"

namespace muster::bench {

/// One way to solve: a name, and flags of `muster solve` as they would be typed.
struct Configuration {
    std::string name, flags;
};

/// What to run and how to judge it. campaign_settings() explains each member.
struct Campaign {
    std::vector<std::string> instances{"paper"};
    std::vector<std::string> fleet{"limited"}, sharing{"instance"}, vehicles{"fractional"};
    std::vector<Configuration> configurations{{"default", ""}};  ///< Muster's own.
    std::string flags;
    std::vector<std::int64_t> seeds{0};
    double time_limit = 60, gap = 1e-4;
    std::int64_t threads = 1, jobs = 1;
    std::vector<std::string> peers;
    double peer_cap = 110, peer_floor = 2, peer_ceiling = 600;
    std::string solu;
    double time_shift = 0.1, node_shift = 100;
    bool paper_tables = false;
    double work_limit = 0, absolute_gap = 0;  ///< 0 for none.
    std::filesystem::path shipped{};          ///< The folder of the shipped instances, once a path has led there.
    std::vector<Entrant> entrants{};
    std::string leading_entrant{};  ///< The baseline, if that is not the first configuration.
    std::string objective = "cost";
    double memory_limit = 0;  ///< 0 for none.
};

/// All the values that a user gave for one setting.
struct Given {
    std::string place;  ///< The flag, or the file and line, for messages.
    std::vector<std::string> values;
};

/// One member of a campaign: `--NAME VALUE` on the command line, and a key (with `_` for `-`) in a campaign file.
struct CampaignSetting {
    std::string name, value_name, help;
    /// Replaces what the campaign held. Throws InputError.
    std::function<void(Campaign&, const Given&)> set;
    /// What `set` would take to give the same campaign. Absent for a setting that only changes another.
    std::function<std::vector<std::string>(const Campaign&)> get;
};

/// In the order in which they must be applied.
std::vector<CampaignSetting> campaign_settings();

std::vector<std::string> preset_names();

/// A ready-made campaign. `rules` compares all of the given rules. Throws InputError.
Campaign preset(std::string_view name, const RuleRegistry& rules);

/// Paths in the file are relative to its folder. Throws InputError with the line of the fault.
Campaign read_campaign(const std::filesystem::path& path);

/// The text of a campaign file that states every setting.
std::string format_campaign(const Campaign& campaign);

/// A shipped instance or set of values by its name; any other path as seen from `folder`.
std::string portable_path(const Campaign& campaign, const std::filesystem::path& path,
                          const std::filesystem::path& folder);

/// The words of a command line. Double quotes keep blanks in a word.
std::vector<std::string> split_words(const std::string& text);

}  // namespace muster::bench
