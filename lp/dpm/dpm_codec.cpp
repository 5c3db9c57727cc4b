#include "muster/lp/dpm/dpm_codec.hpp"

#include <array>

#include "muster/lp/dpm/decisions.hpp"

namespace muster::dpm {
namespace {

/// What a number in a Subject stands for.
enum class Term { nothing, convoy, asset, node, arc, period, period_and_pace, item_and_asset };

struct Form {
    Topic topic;
    std::string_view verb;
    Term owner, place = Term::nothing, detail = Term::nothing;
};

/// A stored decision is the verb, the three terms, `up` or `down`, and the value, as Side explains them.
constexpr std::array forms{
    Form{Topic::departure, "departure", Term::convoy, Term::node},
    Form{Topic::arrival, "arrival", Term::convoy, Term::node},
    Form{Topic::step, "step", Term::convoy, Term::arc, Term::period},
    Form{Topic::visit, "stop", Term::convoy, Term::node},
    Form{Topic::arc, "arc", Term::convoy, Term::arc},
    Form{Topic::drawn, "drawn", Term::asset},
    Form{Topic::convoy_vehicles, "vehicles", Term::convoy, Term::node, Term::asset},
    Form{Topic::loaded_run, "loaded_run", Term::asset, Term::arc, Term::period_and_pace},
    Form{Topic::quantity, "quantity", Term::convoy, Term::node, Term::item_and_asset},
    Form{Topic::empty_run, "empty_run", Term::asset, Term::arc, Term::period},
    Form{Topic::draw, "draw", Term::asset, Term::nothing, Term::period},
};

class SideCodec final : public DecisionCodec {
public:
    SideCodec(const Problem& problem, std::string_view kind)
        : problem_(problem), kind_(kind), assets_(problem.assets.count()) {}

    [[nodiscard]] std::string kind() const override { return kind_; }

    [[nodiscard]] StoredDecision store(const Decision& decision) const override {
        const auto [subject, up, value] = Side::decode(decision);
        const auto* form = std::ranges::find(forms, subject.topic, &Form::topic);
        if (form == forms.end()) throw NoStoredForm();
        StoredDecision words{std::string(form->verb)};
        write(form->owner, subject.owner, subject, words);
        write(form->place, subject.place, subject, words);
        write(form->detail, subject.detail, subject, words);
        words.emplace_back(up ? "up" : "down");
        words.push_back(number_word(value));
        return words;
    }

    [[nodiscard]] Decision load(WordReader& words) const override {
        const Form& form = forms[words.position_in(forms, &Form::verb)];
        Subject subject{form.topic};
        subject.owner = read(form.owner, subject, words);
        subject.place = read(form.place, subject, words);
        subject.detail = read(form.detail, subject, words);
        const bool up = words.position_in(std::array<std::string_view, 2>{"down", "up"}) == 1;
        const double value = form.topic < Topic::drawn ? words.whole(-1, problem_.horizon) : words.number();
        return Side{subject, up, value}.encode();
    }

private:
    [[nodiscard]] const std::vector<Item>& items_of(const Subject& subject) const {
        return problem_.components[ComponentId(subject.owner)].items;
    }

    void write(Term term, int index, const Subject& subject, StoredDecision& words) const {
        switch (term) {
            case Term::nothing:
                return;
            case Term::convoy:
                return words.push_back(problem_.components[ComponentId(index)].id);
            case Term::asset:
                return words.push_back(problem_.assets[AssetId(index)].id);
            case Term::node:
                return words.push_back(problem_.nodes[NodeId(index)].id);
            case Term::arc:
                return words.push_back(problem_.arcs[ArcId(index)].id);
            case Term::period:
                return words.push_back(number_word(index));
            case Term::period_and_pace:
                write(Term::period, index / assets_, subject, words);
                return write(Term::period, index % assets_, subject, words);
            case Term::item_and_asset:
                words.push_back(items_of(subject)[index / assets_].name);
                return write(Term::asset, index % assets_, subject, words);
        }
    }

    int read(Term term, const Subject& subject, WordReader& words) const {
        switch (term) {
            case Term::nothing:
                break;
            case Term::convoy:
                return words.position_in(problem_.components, &Component::id);
            case Term::asset:
                return words.position_in(problem_.assets, &Asset::id);
            case Term::node:
                return words.position_in(problem_.nodes, &Node::id);
            case Term::arc:
                return words.position_in(problem_.arcs, &Arc::id);
            case Term::period:
                return words.whole(0, problem_.horizon);
            case Term::period_and_pace: {
                const int period = read(Term::period, subject, words);
                return period * assets_ + words.whole(0, assets_ - 1);
            }
            case Term::item_and_asset: {
                const int item = words.position_in(items_of(subject), &Item::name);
                return item * assets_ + read(Term::asset, subject, words);
            }
        }
        return 0;
    }

    const Problem& problem_;
    std::string kind_;
    int assets_;
};

}  // namespace

std::shared_ptr<const DecisionCodec> make_codec(const Problem& problem, std::string_view kind) {
    return std::make_shared<SideCodec>(problem, kind);
}

}  // namespace muster::dpm
