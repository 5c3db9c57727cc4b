#include <fmt/format.h>

#include <algorithm>

#include "muster/bench/campaign.hpp"
#include "muster/instances/shipped.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/json.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;
using Kind = JsonValue::Kind;

constexpr std::string_view campaign_format = "muster-campaign/1";
constexpr std::size_t max_campaign_bytes = 16U << 20U;

std::string key_of(const CampaignSetting& setting) {
    std::string key = setting.name;
    std::ranges::replace(key, '-', '_');
    return key;
}

std::string scalar_text(const JsonValue& value, const std::string& place) {
    if (value.kind == Kind::text) return value.text;
    if (value.kind == Kind::number) return fmt::format("{}", value.number);
    if (value.kind == Kind::boolean) return value.boolean ? "true" : "false";
    throw InputError(place + ": takes a text, a number or a list of them");
}

/// A member as the uses of its flag. An object stands for a list of KEY=VALUE.
Given given_in(const JsonValue& member, const std::string& file) {
    Given given{fmt::format("{}:{}: {}", file, member.line, member.key), {}};
    if (member.kind != Kind::list && member.kind != Kind::object) given.values = {scalar_text(member, given.place)};
    for (const JsonValue& child : member.children) {
        given.values.push_back((member.kind == Kind::object ? child.key + '=' : "") + scalar_text(child, given.place));
    }
    return given;
}

void check_keys(const JsonValue& root, const std::string& name) {
    std::vector<std::string> keys{"format", "notes"};
    for (const CampaignSetting& setting : campaign_settings()) keys.push_back(key_of(setting));
    for (const JsonValue& member : root.children) {
        const std::string place = fmt::format("{}:{}: {}", name, member.line, in_quotes(member.key));
        if (root.find(member.key) != &member) throw InputError(place + " is given twice");
        if (std::ranges::count(keys, member.key) == 0) {
            throw InputError(place + " is not a setting" + suggestion(member.key, {keys.begin(), keys.end()}));
        }
    }
    if (root.find("config") != nullptr && root.find("rules") != nullptr) {
        throw InputError(name + R"(: give "config" or "rules", not both)");
    }
}

std::string json_string(const std::string& text) { return to_json(JsonValue{.kind = Kind::text, .text = text}); }

}  // namespace

Campaign read_campaign(const fs::path& path) {
    const std::string name = path.string();
    const JsonValue root = parse_json(decode_text(read_file(path, max_campaign_bytes), name), name);
    const JsonValue* const format = root.find("format");
    if (format == nullptr || format->text != campaign_format) {
        throw InputError(fmt::format(R"({}: a campaign file needs "format": "{}")", name, campaign_format));
    }
    check_keys(root, name);

    Campaign campaign;
    for (const CampaignSetting& setting : campaign_settings()) {
        if (const JsonValue* member = root.find(key_of(setting))) setting.set(campaign, given_in(*member, name));
    }
    for (std::string& instance : campaign.instances) {
        // A bare name that is not beside the file may be that of a shipped instance.
        const fs::path beside = path.parent_path() / instance;
        if (fs::exists(beside) || fs::path(instance).has_extension()) instance = beside;
    }
    const fs::path solu = path.parent_path() / campaign.solu;
    if (!campaign.solu.empty() && (fs::exists(solu) || solu.has_extension())) campaign.solu = solu;
    return campaign;
}

std::string portable_path(const Campaign& campaign, const fs::path& path, const fs::path& folder) {
    std::error_code error;
    const std::optional<fs::path> by_name = find_shipped(campaign.shipped, path.stem());
    const bool shipped = by_name && fs::equivalent(*by_name, path, error);
    if (shipped && !fs::exists(folder / path.stem(), error)) return path.stem();
    if (!path.is_absolute()) return path;
    return (fs::relative(path.parent_path(), folder) / path.filename()).lexically_normal();
}

std::string format_campaign(const Campaign& campaign) {
    std::string text = fmt::format("{{\n  \"format\": \"{}\"", campaign_format);
    for (const CampaignSetting& setting : campaign_settings()) {
        if (!setting.get) continue;
        std::vector<std::string> values = setting.get(campaign);
        std::ranges::transform(values, values.begin(), json_string);
        const std::string value = values.size() == 1 ? values.front() : '[' + joined(values, ", ") + ']';
        text += fmt::format(",\n  \"{}\": {}", key_of(setting), value);
    }
    return text + "\n}\n";
}

}  // namespace muster::bench
