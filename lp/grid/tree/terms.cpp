#include "muster/lp/grid/tree/terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "muster/lp/clp/drawing.hpp"
#include "muster/lp/grid/tree/splits.hpp"
#include "muster/lp/tree_node/leg_codec.hpp"
#include "muster/support/random.hpp"

namespace muster::grid {
namespace {

/// A rule's subject, in the problem's ids.
struct Subject {
    ComponentId convoy{};
    AssetId asset{};
    NodeId from{}, to{};
};

Subject subject_of(const Model& model, const Rule& rule) {
    if (rule.topic == Rule::draw) return {.asset = model.fleets[rule.subject].pools[rule.pool].asset};
    if (rule.topic == Rule::service) {
        const Hop& hop = model.hops[model.services[rule.subject].hops.front()];
        const Kind& kind = model.kinds[hop.kind];
        return {{}, kind.leader, kind.places[hop.from], kind.places[hop.to]};
    }
    const auto [convoy, from, to, kind] = rule.moves;
    const std::vector<NodeId>& nodes = model.journeys[convoy].nodes;
    return {ComponentId(convoy), kind == Way::any_kind ? AssetId() : model.kinds[kind].leader, nodes[from], nodes[to]};
}

/// By topic.
constexpr std::array<std::string_view, 3> verbs{"way", "drawn", "runs"};

/// A decision is stored as a verb, `up` or `down`, the ids of its subject, and a count.
class RuleCodec final : public DecisionCodec {
public:
    explicit RuleCodec(const Terms& terms) : terms_(terms), problem_(terms.base()->network.problem()) {}

    /// A decision means the same only on the same moves.
    [[nodiscard]] std::string kind() const override {
        const GridTuning tuning{terms_.base()->techniques.tuner};
        return fmt::format("grid {:08x} {} {}", legs::digest_of(terms_.base()->network), tuning.arcs_per_leg,
                           tuning.most_kinds);
    }

    [[nodiscard]] StoredDecision store(const Decision& decision) const override {
        const Rule rule = Rule::decode(terms_.model(), decision);
        StoredDecision words{std::string(verbs[rule.topic]), rule.up ? "up" : "down"};
        const StoredDecision subject = words_of(rule);
        words.insert(words.end(), subject.begin(), subject.end());
        if (rule.topic != Rule::way) words.push_back(number_word(rule.count));
        return words;
    }

    [[nodiscard]] Decision load(WordReader& words) const override {
        const Model& model = terms_.model();
        Rule rule{static_cast<Rule::Topic>(words.position_in(verbs))};
        rule.up = words.position_in(std::array<std::string_view, 2>{"down", "up"}) == 1;
        if (rule.topic == Rule::way) {
            rule.moves = read_way(words);
            return rule.encode(model);
        }
        StoredDecision subject{words.word()};
        while (rule.topic == Rule::service && subject.size() < 3) subject.push_back(words.word());
        rule.count = words.number();
        const bool draw = rule.topic == Rule::draw;
        for (rule.subject = 0; rule.subject < (draw ? std::ssize(model.fleets) : std::ssize(model.services));
             ++rule.subject) {
            for (rule.pool = 0; rule.pool < (draw ? std::ssize(model.fleets[rule.subject].pools) : 1); ++rule.pool) {
                if (words_of(rule) == subject) return rule.encode(model);
            }
        }
        throw NoStoredForm();
    }

    [[nodiscard]] std::shared_ptr<const Relaxation> successor(std::string_view kind, std::span<const Decision> /*path*/,
                                                              const StopToken& /*stop_token*/) const override {
        return legs::trial_of_kind(terms_.base(), kind);
    }

private:
    [[nodiscard]] StoredDecision words_of(const Rule& rule) const {
        const auto [convoy, asset, from, to] = subject_of(terms_.model(), rule);
        StoredDecision words;
        if (rule.topic == Rule::way) words.push_back(problem_.components[convoy].id);
        words.push_back(asset == AssetId() ? "" : problem_.assets[asset].id);
        if (rule.topic != Rule::draw) words.insert(words.end(), {problem_.nodes[from].id, problem_.nodes[to].id});
        return words;
    }

    /// Where two modes join the same two nodes, and one is no stop, this may be another way than was stored. The engine
    /// sees that, and does not store it.
    Way read_way(WordReader& words) const {
        const Model& model = terms_.model();
        Way way{words.position_in(problem_.components, &Component::id)};
        const std::string& asset = words.word();
        for (int kind = 0; kind < std::ssize(model.kinds); ++kind) {
            if (problem_.assets[model.kinds[kind].leader].id == asset) way.kind = kind;
        }
        const NodeId from(words.position_in(problem_.nodes, &Node::id));
        const NodeId to(words.position_in(problem_.nodes, &Node::id));
        const Journey& journey = model.journeys[way.convoy];
        const auto move = std::ranges::find_if(journey.moves, [&](const Move& one) {
            return journey.nodes[one.from] == from && journey.nodes[one.to] == to;
        });
        if (move == journey.moves.end() || asset.empty() != (way.kind == Way::any_kind)) throw NoStoredForm();
        way.from = move->from;
        way.to = move->to;
        return way;
    }

    const Terms& terms_;
    const Problem& problem_;
};

}  // namespace

const Model& Terms::model() const {
    std::call_once(built_, [&] { model_.emplace(*base_, StopToken{}); });
    return *model_;
}

std::string Terms::describe(const Decision& decision) const {
    const Problem& problem = base_->network.problem();
    const Rule rule = Rule::decode(model(), decision);
    const auto [convoy, asset, from, to] = subject_of(model(), rule);
    const std::string_view side = rule.up ? "at least" : "at most";
    if (rule.topic == Rule::draw) return fmt::format("{} {} of {} drawn", side, rule.count, problem.assets[asset].id);
    const std::string ends = fmt::format("from {} to {}", problem.nodes[from].id, problem.nodes[to].id);
    if (rule.topic == Rule::service)
        return fmt::format("{} {} loaded runs of {} {}", side, rule.count, problem.assets[asset].id, ends);
    return fmt::format("{} {} {}{}", problem.components[convoy].id, rule.up ? "has no other way than" : "does not go",
                       ends, asset == AssetId() ? "" : " with " + problem.assets[asset].id);
}

std::shared_ptr<const DecisionCodec> Terms::codec() const { return std::make_shared<RuleCodec>(*this); }

Meaning meaning_of(const GridBound& grid, const MoveUses& uses, const Candidate& candidate) {
    const Rule rule = Rule::decode(grid.model(), candidate.sides[0]);
    const auto [convoy, asset, from, to] = subject_of(grid.model(), rule);
    Meaning meaning{.convoy = convoy.index,
                    .place = from.index,
                    .next_place = to.index,
                    .asset = asset.index,
                    .value = value_of(grid, uses, rule)};
    return meaning;
}

LpGraph graph_of(const GridBound& grid, std::span<const Candidate> candidates) {
    const StripLp& lp = grid.program()->lp();
    const std::vector<double> prices(lp.all_prices().begin(), lp.all_prices().end());
    LpGraph graph = muster::graph_of(lp.written_out(), {lp.all_values(), prices, {}},
                                     grid.program()->unit() * grid.base()->network.transport->cost_unit);
    const std::vector<int> first_columns = lp.written_columns();
    for (const Candidate& candidate : candidates) {
        std::vector<int>& columns = graph.candidate_columns.emplace_back();
        for (const int strip : strips_of(grid, Rule::decode(grid.model(), candidate.sides[0]))) {
            for (int column = first_columns[strip]; column < first_columns[strip + 1]; ++column)
                columns.push_back(column);
        }
        std::ranges::sort(columns);
    }
    return graph;
}

}  // namespace muster::grid
