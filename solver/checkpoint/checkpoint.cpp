#include "muster/solver/checkpoint/checkpoint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "muster/plan/json_field.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/checkpoint/digest.hpp"
#include "muster/solver/search_log.hpp"
#include "muster/solver/solve.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster {
namespace {

constexpr std::size_t max_checkpoint_bytes = std::size_t{16} << 30U;
/// Sums of a few counts must not overflow.
constexpr std::int64_t largest_count = std::int64_t{1} << 52U;

std::string checksum_line(const std::string& checksum) { return fmt::format("{{\"checksum\":\"{}\"}}\n", checksum); }

std::string json_text(const std::string& text) { return to_json({.kind = JsonValue::Kind::text, .text = text}); }

std::string json_cost(double cost) { return fmt::format(fmt::runtime(std::isfinite(cost) ? "{}" : "\"{}\""), cost); }

template <class Map, class Write>
std::string json_object(const Map& members, Write write) {
    std::vector<std::string> texts;
    texts.reserve(members.size());
    for (const auto& [name, value] : members) texts.push_back(json_text(std::string(name)) + ":" + write(value));
    return fmt::format("{{{}}}", fmt::join(texts, ","));
}

std::string json_totals(const SearchTotals& totals) {
    return json_object(search_totals, [&](auto member) { return std::to_string(totals.*member); });
}

std::string head_line(const Checkpoint& checkpoint) {
    const SavedSearch& search = checkpoint.search;
    return fmt::format(
        R"({{"format":"{}","version":"{}","instance":{},"problem":{},"model":{},"sign":{},"gap":{},)"
        R"("absolute_gap":{},"bound":{},"bound_source":{},"closed_bound":{},"totals":{},"companions":{}}})"
        "\n",
        checkpoint_format, version(), json_text(checkpoint.instance), json_text(checkpoint.problem),
        json_object(checkpoint.model, json_text), checkpoint.sign, checkpoint.gap, json_cost(checkpoint.absolute_gap),
        json_cost(search.bound), json_text(search.bound_source), json_cost(search.closed_bound),
        json_totals(search.totals),
        json_object(search.companions, [](const auto& memory) { return json_object(memory, json_cost); }));
}

void write_tree(const SavedTree& tree, std::string& text) {
    for (StoredDecision words : tree.decisions()) {
        std::ranges::transform(words, words.begin(), json_text);
        text += fmt::format("{{\"decision\":[{}]}}\n", fmt::join(words, ","));
    }
    for (const auto& [parent, kind, decisions, open] : tree.links()) {
        text += fmt::format("{{\"parent\":{},", parent);
        text +=
            kind.empty() ? fmt::format("\"decisions\":[{}]", fmt::join(decisions, ",")) : "\"kind\":" + json_text(kind);
        if (open) {
            text += fmt::format(R"(,"bound":{},"estimate":{},"depth":{})", json_cost(open->bound),
                                json_cost(open->estimate), open->depth);
        }
        text += "}\n";
    }
}

double read_cost(const JsonField& field) {
    if (!field.is(JsonValue::Kind::text)) return field.number();
    return field.choice({"-inf", "inf"}) == 0 ? -infinity : infinity;
}

std::int64_t read_within(const JsonField& field, std::int64_t least, std::int64_t most) {
    const std::int64_t value = field.whole_number();
    if (value < least || value > most) field.fail(fmt::format("must be from {} to {}", least, most));
    return value;
}

int read_int(const JsonField& field, int least, std::int64_t most = std::numeric_limits<int>::max() / 2) {
    return static_cast<int>(read_within(field, least, most));
}

SearchTotals read_totals(const JsonField& field) {
    SearchTotals totals;
    for (const auto& [name, member] : search_totals) totals.*member = read_within(field[name], 0, largest_count);
    return totals;
}

GainSum read_gains(const JsonField& field) {
    const std::vector<JsonField> parts = field.elements();
    if (parts.size() != 3) field.fail("must be a gain, a distance and a count");
    const GainSum sum{parts[0].number(), parts[1].number(), read_within(parts[2], 0, largest_count)};
    if (sum.gain < 0 || sum.distance < 0 || (sum.count > 0 && sum.distance == 0)) field.fail("must be above 0");
    return sum;
}

class CheckpointReader {
public:
    explicit CheckpointReader(Checkpoint& checkpoint) : checkpoint_(checkpoint), search_(checkpoint.search) {}

    void read(std::string_view line, const std::string& place) {
        const JsonValue value = parse_json(line, place);
        const JsonField top(value, place);
        if (value.find("format") != nullptr) return head(top);
        if (value.find("part") != nullptr) return part(top);
        if (value.find("decision") != nullptr) return decision(top["decision"]);
        if (value.find("parent") != nullptr) return link(top);
        if (value.find("pseudocost") != nullptr) return pseudocost(top);
        const JsonValue* plan = value.find("plan");
        if (plan == nullptr) top.fail("is no line of a checkpoint");
        checkpoint_.plan = parse_plan(to_json(*plan), place);
    }

private:
    void head(const JsonField& top) {
        checkpoint_.instance = top["instance"].text();
        checkpoint_.problem = top["problem"].text();
        for (const JsonField& option : top["model"].members()) checkpoint_.model[option.key()] = option.text();
        checkpoint_.sign = top["sign"].number() < 0 ? -1 : 1;
        checkpoint_.gap = top["gap"].number();
        checkpoint_.absolute_gap = read_cost(top["absolute_gap"]);
        search_.bound = read_cost(top["bound"]);
        search_.bound_source = top["bound_source"].text();
        search_.closed_bound = read_cost(top["closed_bound"]);
        search_.totals = read_totals(top["totals"]);
        for (const JsonField& companion : top["companions"].members()) {
            for (const JsonField& value : companion.members()) {
                if (std::abs(value.number()) > largest_count) value.fail("is too large");
                search_.companions[companion.key()][value.key()] = value.number();
            }
        }
    }

    void part(const JsonField& top) {
        const int count = read_int(top["of"], 1, most_parts);
        checkpoint_.parts.push_back({top["whole"].text(), read_int(top["part"], 1, count), count,
                                     read_cost(top["elsewhere"]), read_totals(top["before"])});
    }

    void decision(const JsonField& field) {
        StoredDecision words;
        for (const JsonField& word : field.elements()) words.push_back(word.text());
        const auto next = std::ssize(search_.tree.decisions());
        if (search_.tree.intern(words) != next) field.fail("repeats an earlier line");
    }

    void link(const JsonField& top) {
        SavedTree& tree = search_.tree;
        const auto next = std::ssize(tree.links());
        SavedTree::Link link{read_int(top["parent"], next == 0 ? SavedTree::no_link : 0, next - 1),
                             top["kind"].optional_text()};
        for (const JsonField& index : top["decisions"].elements())
            link.decisions.push_back(read_int(index, 0, std::ssize(tree.decisions()) - 1));
        if (!top["bound"].absent())
            link.open = {read_cost(top["bound"]), read_cost(top["estimate"]), read_int(top["depth"], 0)};
        if (tree.add(std::move(link)) != next) top.fail("repeats an earlier line");
    }

    void pseudocost(const JsonField& top) {
        const std::string& digits = top["key"].text();
        KeyedGains gains{0, {read_gains(top["down"]), read_gains(top["up"])}};
        if (std::from_chars(digits.data(), digits.data() + digits.size(), gains.key, 16).ec != std::errc())
            top["key"].fail("must be a hexadecimal number");
        search_.pseudocosts[top["pseudocost"].text()].push_back(gains);
    }

    Checkpoint& checkpoint_;
    SavedSearch& search_;
};

/// Returns the lines before the checksum.
std::string_view verified(std::string_view text, Checkpoint& checkpoint) {
    const auto refuse = [&](const std::string& cause) { throw InputError(checkpoint.source + ": " + cause); };
    constexpr std::string_view opening = R"({"format":")";
    const std::string_view family = checkpoint_format.substr(0, checkpoint_format.find('/') + 1);
    if (!text.starts_with(fmt::format("{}{}", opening, family))) refuse("this is no checkpoint of Muster");
    const std::size_t last_line = text.rfind("\n{\"checksum\":");
    if (last_line == std::string_view::npos) refuse("the checkpoint is damaged: its end is missing");
    const std::string_view body = text.substr(0, last_line + 1);
    checkpoint.checksum = digest_of_bytes(body);
    if (text.substr(body.size()) != checksum_line(checkpoint.checksum))
        refuse("the checkpoint is damaged: its checksum does not match");
    const std::string_view format = body.substr(opening.size(), body.find('"', opening.size()) - opening.size());
    if (format != checkpoint_format)
        refuse(fmt::format("its format is {}, which takes a later release of Muster", printable(std::string(format))));
    return body;
}

}  // namespace

double Checkpoint::elsewhere() const {
    return parts.empty() ? infinity : std::ranges::min(parts, {}, &Part::elsewhere).elsewhere;
}

Checkpoint read_checkpoint(const std::filesystem::path& path) {
    Checkpoint checkpoint;
    checkpoint.source = path.string();
    const std::string text = read_file(path, max_checkpoint_bytes);
    std::string_view body = verified(text, checkpoint);
    CheckpointReader reader(checkpoint);
    for (int number = 1; !body.empty(); ++number) {
        const std::size_t end = body.find('\n');
        reader.read(body.substr(0, end), fmt::format("{}, record {}", checkpoint.source, number));
        body.remove_prefix(end + 1);
    }
    return checkpoint;
}

void write_checkpoint(const std::filesystem::path& path, const Checkpoint& checkpoint) {
    std::string text = head_line(checkpoint);
    for (const Checkpoint::Part& part : checkpoint.parts) {
        text += fmt::format("{{\"part\":{},\"of\":{},\"whole\":{},\"elsewhere\":{},\"before\":{}}}\n", part.number,
                            part.count, json_text(part.whole), json_cost(part.elsewhere), json_totals(part.before));
    }
    if (checkpoint.plan)
        text += fmt::format("{{\"plan\":{}}}\n", to_json(parse_json(format_plan(*checkpoint.plan), path.string())));
    write_tree(checkpoint.search.tree, text);
    for (const auto& [relaxation, all] : checkpoint.search.pseudocosts) {
        for (const auto& [key, sides] : all) {
            const auto& [down, up] = sides;
            if (!std::isfinite(down.gain + up.gain)) continue;
            text += fmt::format("{{\"pseudocost\":{},\"key\":\"{:x}\",\"down\":[{},{},{}],\"up\":[{},{},{}]}}\n",
                                json_text(relaxation), key, down.gain, down.distance, down.count, up.gain, up.distance,
                                up.count);
        }
    }
    text += checksum_line(digest_of_bytes(text));
    write_file(path, text);
}

std::string summarise(const Checkpoint& checkpoint) {
    const SavedSearch& search = checkpoint.search;
    const std::size_t open = search.tree.open_links().size();
    return fmt::format("{}, incumbent {}, bound {}, after {} nodes and {} ticks",
                       open == 0 ? "finished" : fmt::format("{} open node{}", open, open == 1 ? "" : "s"),
                       cost_text(checkpoint.sign * checkpoint.objective()), cost_text(checkpoint.sign * search.bound),
                       search.totals.nodes, search.totals.ticks);
}

}  // namespace muster
