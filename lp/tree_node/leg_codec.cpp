#include "muster/lp/tree_node/leg_codec.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "muster/lp/dpm/dpm_codec.hpp"
#include "muster/lp/handovers/handover_search.hpp"
#include "muster/lp/tours/tour_search.hpp"
#include "muster/lp/tree_node/leg_terms.hpp"
#include "muster/lp/tree_node/root_relaxation.hpp"
#include "muster/lp/tree_node/stages.hpp"
#include "muster/network/decision_type.hpp"
#include "muster/support/random.hpp"

namespace muster::legs {
namespace {

/// How one type of decision is stored: its verb, what its two indices stand for, and whether its value counts.
struct Form {
    decided::Type type;
    std::string_view verb;
    Term first, second = Term::nothing;
    enum Value { none, lag, count } value = none;
};

constexpr std::array forms{
    Form{decided::visit, "visit", Term::stop},
    Form{decided::skip, "skip", Term::stop},
    Form{decided::leg, "leg", Term::leg},
    Form{decided::not_leg, "not_leg", Term::leg},
    Form{decided::hop, "hop", Term::leg},
    Form{decided::not_hop, "not_hop", Term::leg},
    Form{decided::kept, "lag", Term::event, Term::event, Form::lag},
    Form{decided::broken, "not_lag", Term::event, Term::event, Form::lag},
    Form{decided::together, "together", Term::meeting},
    Form{decided::apart, "apart", Term::meeting},
    Form{decided::joined, "joined", Term::encounter},
    Form{decided::not_joined, "not_joined", Term::encounter},
    Form{decided::lower, "at_least", Term::vehicles, Term::leg_if_any, Form::count},
    Form{decided::upper, "at_most", Term::vehicles, Term::nothing, Form::count},
    Form{decided::many, "many", Term::stop, Term::asset, Form::count},
    Form{decided::few, "few", Term::stop, Term::asset, Form::count},
};

template <class Member, class Value>
const Form& form_with(Member Form::*member, const Value& value) {
    const auto* form = std::ranges::find(forms, value, member);
    if (form == forms.end()) throw NoStoredForm();
    return *form;
}

std::uint64_t leg_digest(const LegNetwork& network, const Leg& leg) {
    std::uint64_t digest = mix(network.convoy_of(leg).index, leg.timing.lag);
    for (const Stride& stride : leg.strides) digest = mix(mix(digest, stride.arc.index), stride.time);
    return digest;
}

/// How the kind of a trial on some legs begins. A 1 or a 0 for each leg follows, so their order counts too.
std::string subset_prefix(const LegNetwork& network) {
    std::uint64_t digest = 0;
    for (const Leg& leg : network.legs) digest = mix(digest, leg_digest(network, leg));
    return fmt::format("legs {:016x} ", digest);
}

bool is_of_stage(std::string_view kind, Stage stage) { return kind.substr(0, kind.find(' ')) == to_string(stage); }

class LegCodec final : public DecisionCodec {
public:
    LegCodec(const Subtree& subtree, Stage stage) : subtree_(subtree), model_(*subtree.model), stage_(stage) {}

    [[nodiscard]] std::string kind() const override {
        return fmt::format("{} {:08x}", to_string(stage_), digest_of(model_.network));
    }

    [[nodiscard]] StoredDecision store(const Decision& decision) const override {
        const Form& form = form_with(&Form::type, decision.type);
        StoredDecision words{std::string(form.verb)};
        write_term(model_, form.first, decision.first, words);
        write_term(model_, form.second, decision.second, words);
        if (form.value != Form::none) words.push_back(number_word(decision.value));
        return words;
    }

    [[nodiscard]] Decision load(WordReader& words) const override {
        const Form& form = form_with(&Form::verb, words.word());
        Decision decision{form.type, read_term(model_, form.first, words), read_term(model_, form.second, words)};
        const int longest = 2 * model_.problem().horizon + 2;
        if (form.value == Form::lag) decision.value = words.whole(-longest, longest);
        if (form.value == Form::count) decision.value = words.number();
        return decision;
    }

    [[nodiscard]] std::shared_ptr<const Relaxation> successor(std::string_view kind, std::span<const Decision> path,
                                                              const StopToken& stop_token) const override {
        const TreeNodeTuning tuning{model_.techniques.tuner};
        const NodeRequest request{.path = path, .warm_start = nullptr, .stop_token = stop_token};
        NodeScope node{subtree_, model_, stage_, tuning, request, subtree_.root};
        for (const Decision& decision : path) node.domain.apply(decision);
        if (!model_.feasible || !node.domain.propagate()) return nullptr;
        std::optional<Flows> flows;
        if (kind == dpm::roomy_kind) flows.emplace(model_, std::vector<Entry>()).counts_on_pooling = true;
        for (const Stage stage : {Stage::handovers_by_family, Stage::handovers_by_asset, Stage::dpm}) {
            if (is_of_stage(kind, stage)) return make_successor(stage, node, flows);
        }
        return nullptr;
    }

private:
    const Subtree& subtree_;
    const LegModel& model_;
    Stage stage_;
};

class TrialCodec final : public DecisionCodec {
public:
    TrialCodec(std::shared_ptr<const LegBase> base, Table<LegId, char> kept)
        : base_(std::move(base)), subset_{std::move(kept)} {}

    [[nodiscard]] std::string kind() const override {
        std::string kind = subset_.kept.empty() ? "legs" : subset_prefix(base_->network);
        for (const char kept : subset_.kept) kind += kept != 0 ? '1' : '0';
        return kind;
    }

    [[nodiscard]] std::shared_ptr<const Relaxation> successor(std::string_view kind, std::span<const Decision> /*path*/,
                                                              const StopToken& stop_token) const override {
        if (kind.starts_with("legs ")) return trial_of_kind(base_, kind);
        const auto models = subset_.models(base_, stop_token);
        if (stop_token.requested()) return nullptr;
        if (!is_of_stage(kind, Stage::tours)) return make_handover_relaxation(models, true);
        const LegModel& model = models->by_family();
        if (!tours::TourModel::suits(model)) return nullptr;
        auto tour_model = std::make_shared<const tours::TourModel>(model, stop_token);
        if (stop_token.requested()) return nullptr;
        return tours::make_tour_relaxation({models, &model, model.root, true}, std::move(tour_model));
    }

private:
    std::shared_ptr<const LegBase> base_;
    LegSubset subset_;
};

}  // namespace

std::shared_ptr<const DecisionCodec> make_leg_codec(const Subtree& subtree, Stage stage) {
    return std::make_shared<LegCodec>(subtree, stage);
}

std::shared_ptr<const DecisionCodec> make_trial_codec(std::shared_ptr<const LegBase> base, Table<LegId, char> kept) {
    return std::make_shared<TrialCodec>(std::move(base), std::move(kept));
}

std::shared_ptr<const Relaxation> trial_of_kind(std::shared_ptr<const LegBase> base, std::string_view kind) {
    LegSubset subset;
    if (kind != "legs") {
        const std::string prefix = subset_prefix(base->network);
        if (!kind.starts_with(prefix) || kind.size() != prefix.size() + base->network.legs.size()) return nullptr;
        for (const char mark : kind.substr(prefix.size())) subset.kept.push_back(mark == '0' ? 0 : 1);
    }
    return make_root_relaxation(std::move(base), std::move(subset));
}

std::uint32_t digest_of(const LegNetwork& network) {
    std::uint64_t sum = 0;
    for (const Leg& leg : network.legs) sum += leg_digest(network, leg);
    return static_cast<std::uint32_t>(sum);
}

}  // namespace muster::legs
