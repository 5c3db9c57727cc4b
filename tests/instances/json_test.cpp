#include <algorithm>

#include "instances/sample.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

std::string message_for(const std::string& text) {
    return refusal([&] { parse_instance(text, "f"); });
}

struct Edit {
    std::string_view from, to, message{};
};

}  // namespace

TEST_CASE("a file is written back byte for byte") { CHECK(to_json(sample()) == sample_text()); }

TEST_CASE("the way a file was typed does not change the instance") {
    const std::vector<Edit> edits = {
        {"\n", "\r\n"},
        {"\"terminal\"", "\" Terminal \""},
        {"\"two_way\"", "\"Two Way\""},
        {"\"latest_arrival\"", "\"latestArrival\""},
        {"{\"road\": ", "{\"ROAD\": "},
        {"\"to\": \"Hub\"", "\"to\": \"Hub\u00A0\""},
        {"\"horizon\": 20,", "\"horizon\": 2e1, // hours\n\"$schema\": \"instance.schema.json\","},
        {"\"speed\": 250", "\"speed\": 250, \"count\": null,"},
    };
    for (const Edit& edit : edits) {
        INFO(std::string(edit.to));
        CHECK(parse_instance(replaced(sample_text(), edit.from, edit.to)) == sample());
    }
}

TEST_CASE("each fault gets one message, with its line, its path and its cause") {
    const std::vector<Edit> edits = {
        {"muster/1", "muster-plan/1", R"(f:2: format: expected "muster/1")"},
        {"\"horizon\": 20,", "", "horizon: is missing"},
        {"\"horizon\": 20", "\"horizon\": 0", "f:4: horizon: must be above 0"},
        {"\"horizon\": 20", "\"horizon\": 20.5", "whole number"},
        {"\"horizon\": 20", "\"horizon\": 1e10", "limit of 100000 periods"},
        {"\"horizon\": 20", "\"horizon\": 20, \"Horizon\": 20", "duplicate key"},
        {"\"horizon\": 20", "\"horizon\": 19", "components[1].latest_arrival: 19 is outside the horizon"},
        {"\"two_way\"", "\"two_wya\"", R"(f:12: arcs[0].two_wya: unknown field "two_wya"; did you mean "two_way"?)"},
        {"\"transfer\"", "\"trasnfer\"", R"(did you mean "transfer"?)"},
        {"\"to\": \"Camp\"", "\"to\": \"camp\"", R"(f:13: arcs[1].to: unknown node "camp"; did you mean "Camp"?)"},
        {"\"to\": \"Camp\"", "\"to\": \"Hub\"", "starts and ends at"},
        {"\"line\"", "\"highway\"", R"(duplicate id "highway")"},
        {"\"line\"", "\"highway.back\"", "which is taken"},
        {"\"line\"", "\"Hub.in.rail\"", "which is taken"},
        {"1250", "-1", "arcs[1].length: must not be negative"},
        {"1250", "\"far\"", R"(expected a number, found the text "far")"},
        {"1250", "2e12", "past the limit of 1e+12"},
        {"1250", "1e-13", "below the limit of 1e-12"},
        {"1250", "1e9", "length / speed is 4e+06, past the limit"},
        {"\"speed\": 250", "\"speed\": 0", "assets[2].speed: must be above 0"},
        {"\"speed\": 250", "\"speed\": 250, \"loaded_cost\": 1e12", "length * loaded_cost"},
        {"\"road\": 9", "\"truck\": 9", R"(unknown group "truck"; expected one of "road", "train")"},
        {"\"road\": 9", "\"road\": 9, \"road\": 8", "duplicate key"},
        {"[\"bus\"]", "[\"bus\", \"bus\"]", "listed twice"},
        {"[\"staff\"]", "[\"stuff\"]", "unknown item"},
        {"{\"truck\": {", "{\"train\": {", "a rail asset cannot run on a road arc"},
        {"\"loaded_cost\": 2.5", "\"loaded_cost\": 1", "below the empty cost"},
        {"\"loaded_cost\": 700, ", "", "per_asset.truck: the loaded cost, 301.25, is below the empty cost, 400"},
        {"\"seats\": 45, ", "", "assets[1].seats: is missing"},
        {"\"weight_cap\": 900, ", "", "assets[2].weight_cap: is missing"},
        {"\"id\": \"train\"", "\"id\": \"train\", \"group\": \"Notes\"", "kept for free text"},
        {"\"origin\": \"Hub\"", "\"origin\": \"Camp\"", "same as the origin"},
        {"\"earliest_arrival\": 5", "\"earliest_arrival\": 19", "after latest_arrival"},
        {"\"weight\": 1.2, ", "", "f:22: components[0].items[0].weight: cargo needs a weight"},
        {"\"pax\": true", "\"pax\": true, \"weight\": 80", "is for cargo"},
        {"\"quantity\": 30", "\"quantity\": 0", "no item with a quantity above 0"},
        {"\"quantity\": 30", "\"quantity\": 2e9", "past the limit of 1e+09"},
        {R"(["road", "train"])", "[]", "leave the field out"},
        {"\"then\": \"team\"", "\"then\": \"stores\"", "cannot precede itself"},
        {"\"min_lag\": 0", "\"min_lag\": 5", "below min_lag"},
        {"\"1st\"", R"("a\tb")", "control character"},
    };
    for (const Edit& edit : edits) {
        const std::string message = message_for(replaced(sample_text(), edit.from, edit.to));
        check_mentions(message, edit.message);
        CHECK_MESSAGE(message.find('\n') == std::string::npos, message);
    }
}

TEST_CASE("faults of type, value and reference are listed together, in the order of their lines") {
    std::string text = replaced(sample_text(), "\"quantity\": 30", "\"quantity\": true");
    text = replaced(replaced(text, "\"to\": \"Camp\"", "\"to\": \"Cmap\""), "0.08", "-1");
    CHECK(message_for(text) ==
          "f:5: pax_weight: must not be negative, found -1\n"
          "f:13: arcs[1].to: unknown node \"Cmap\"; did you mean \"Camp\"?\n"
          "f:25: components[1].items[0].quantity: expected a number, found true");
}

TEST_CASE("a flood of faults is cut short") {
    std::string nodes;
    for (int count = 0; count < 5000; ++count) nodes += "7,";
    const std::string message = message_for(replaced(sample_text(), "\"nodes\": [", "\"nodes\": [" + nodes));
    CHECK(std::count(message.begin(), message.end(), '\n') == 200);
    check_mentions(message, "stopped after 200 faults");
}

TEST_CASE("a file past the limit of size is refused unread") {
    const TemporaryFolder folder;
    const auto file = folder.path() / "large.json";
    write_file(file, "{}");
    std::filesystem::resize_file(file, limits::file_bytes + 1);
    check_mentions(refusal([&] { read_instance(file); }), "larger than the limit");
}
