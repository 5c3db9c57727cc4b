#include <algorithm>
#include <array>

#include "instances/sample.hpp"
#include "muster/instances/io/fields.hpp"
#include "muster/support/json.hpp"
#include "needs.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

constexpr std::string_view schema_file = "instances/instance.schema.json";

/// Prints 1 or 0 for each line of its input, by whether it fits the schema.
constexpr std::string_view validator =
    "import json, sys, jsonschema\n"
    "schema = json.load(open(sys.argv[1]))\n"
    "jsonschema.Draft202012Validator.check_schema(schema)\n"
    "validator = jsonschema.Draft202012Validator(schema)\n"
    "for line in sys.stdin.buffer: print(int(validator.is_valid(json.loads(line))), end=\"\")\n";

/// Empty if no Python has the module. Debian's package is for /usr/bin/python3, which need not be first on the path.
std::string python_with_jsonschema() {
    for (std::string python : {"/usr/bin/python3", "python3"}) {
        if (std::system((python + " -c 'import jsonschema' 2>/dev/null").c_str()) == 0) return python;
    }
    return "";
}

/// Faults that span several values, which a schema cannot express.
bool is_beyond_a_schema(const std::string& message) {
    constexpr std::array causes = {"unknown node",         "unknown group",         "unknown asset",
                                   "unknown item",         "unknown component",     "outside the horizon",
                                   "after latest_arrival", "below the empty cost",  "quantity above 0",
                                   "length / speed",       "ends before it begins", "below min_lag"};
    return std::any_of(causes.begin(), causes.end(),
                       [&](const char* cause) { return message.find(cause) != std::string::npos; });
}

/// Adds a text of the whole document for each way of changing or dropping one value under `holder`.
void mutate(JsonValue& holder, const JsonValue& document, std::vector<std::string>& texts) {
    const JsonValue others = parse_json(R"([-1, 0, 0.5, 2e9, 2e12, "", true, [], {"surprise": 1}])", "others");
    for (std::size_t at = 0; at < holder.children.size(); ++at) {
        const auto position = [&] { return holder.children.begin() + static_cast<std::ptrdiff_t>(at); };
        const JsonValue original = *position();
        for (const JsonValue& other : others.children) {
            const bool number_for_another_type = other.kind == JsonValue::Kind::number && original.kind != other.kind;
            if (number_for_another_type && other.number != 0) continue;
            *position() = other;
            position()->key = original.key;
            texts.push_back(to_json(document));
        }
        holder.children.erase(position());
        texts.push_back(to_json(document));
        mutate(*holder.children.insert(position(), original), document, texts);
    }
}

template <class Record>
void check_same_fields(const JsonValue& schema, std::string_view definition) {
    Record record;
    std::vector<std::string_view> listed;
    for (const JsonValue& property : schema.find("$defs")->find(definition)->find("properties")->children)
        listed.push_back(property.key);
    CHECK(listed == io::names_of(io::fields_of(record)));
}

}  // namespace

TEST_CASE("the schema lists the reader's fields") {
    const JsonValue schema = parse_json(read_file(schema_file, limits::file_bytes), "schema");
    check_same_fields<NodeRecord>(schema, "node");
    check_same_fields<ArcRecord>(schema, "arc");
    check_same_fields<PerAssetRecord>(schema, "per_asset");
    check_same_fields<AssetRecord>(schema, "asset");
    check_same_fields<ComponentRecord>(schema, "component");
    check_same_fields<ItemRecord>(schema, "item");
    check_same_fields<PrecedenceRecord>(schema, "precedence");
}

TEST_CASE("the schema and the reader agree on every change of one value") {
    const std::string python = python_with_jsonschema();
    if (testing::lacks(!python.empty(), "Python's jsonschema", "python3-jsonschema")) return;
    JsonValue document = parse_json(sample_text(), "sample");
    std::vector<std::string> texts = {to_json(document)};
    mutate(document, document, texts);
    std::string lines;
    for (const std::string& text : texts) lines += text + '\n';

    const TemporaryFolder folder;
    const std::string in = folder.path() / "in";
    const std::string out = folder.path() / "out";
    write_file(in, lines);
    const std::string command =
        python + " -c '" + std::string(validator) + "' " + std::string(schema_file) + " <'" + in + "' >'" + out + "'";
    REQUIRE(std::system(command.c_str()) == 0);
    const std::string verdicts = read_file(out, limits::file_bytes);
    REQUIRE(verdicts.size() == texts.size());
    for (std::size_t at = 0; at < texts.size(); ++at) {
        const std::string message = refusal([&] { parse_instance(texts[at]); });
        INFO(texts[at], "\n", message);
        if (!is_beyond_a_schema(message)) CHECK((message == "accepted") == (verdicts[at] == '1'));
    }
}
