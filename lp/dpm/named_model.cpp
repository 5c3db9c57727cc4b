#include "muster/lp/dpm/named_model.hpp"

#include <algorithm>
#include <array>

#include "muster/lp/dpm/choices.hpp"
#include "muster/lp/dpm/model_size.hpp"

namespace muster::dpm {
namespace {

/// Four such parts and the numbers stay within the 159 characters that CoinUtils can read.
constexpr std::size_t longest_part = 22;

/// An id as it stands if it is short and plain. Otherwise what is plain of it, then `~` and its index.
std::string part_for(const std::string& id, int index) {
    std::string part;
    for (const char letter : id) {
        const bool plain = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
                           (letter >= '0' && letter <= '9') || letter == '.' || letter == '-';
        if (plain && part.size() < longest_part) part += letter;
    }
    return part == id ? part : part + '~' + std::to_string(index);
}

std::string name_of(const Problem& problem, const Label& label) {
    static constexpr std::array mode_names{"road", "rail", "air", "sea", "river"};
    std::string name(label.family);
    const auto add = [&](const std::string& id, int index) { name += '_' + part_for(id, index); };
    if (label.convoy.index >= 0) add(problem.components[label.convoy].id, label.convoy.index);
    if (label.item >= 0) add(problem.components[label.convoy].items[label.item].name, label.item);
    if (label.asset.index >= 0) add(problem.assets[label.asset].id, label.asset.index);
    if (label.group.index >= 0) add(problem.groups[label.group], label.group.index);
    if (label.node.index >= 0) add(problem.nodes[label.node].id, label.node.index);
    if (label.arc.index >= 0) add(problem.arcs[label.arc].id, label.arc.index);
    if (label.part >= 0) name += '_' + std::to_string(label.part);
    if (label.time >= 0) name += "_t" + std::to_string(label.time);
    if (label.pace >= 0) name += "_p" + std::to_string(label.pace);
    if (label.layer >= 0 && label.node.index >= 0) name += std::string("_") + mode_names.at(label.layer);
    return name;
}

std::vector<std::string> names_of(const Problem& problem, const std::vector<Label>& labels,
                                  const StopToken& stop_token) {
    std::vector<std::string> names;
    names.reserve(labels.size());
    for (const Label& label : labels) {
        if (names.size() % 4096 == 0 && stop_token.requested()) throw Interrupted();
        names.push_back(name_of(problem, label));
    }
    return names;
}

/// A convoy with no route leaves a row that only its drop can meet, so the file says `infeasible` where it should.
Routes narrowed(const Setting& setting, Routes routes, const StopToken& stop_token) {
    const std::vector<Lag> all = routes.lags;
    // A lag that may lapse rules nothing out.
    std::erase_if(routes.lags, [&](const Lag& lag) {
        return setting.may_drop(lag.first.component) || setting.may_drop(lag.then.component);
    });
    Choices choices(routes);
    choices.narrow(routes, stop_token);
    Routes left = choices.remainder(routes);
    left.lags = all;
    return left;
}

}  // namespace

NamedModel::NamedModel(const Transport& transport, bool relaxed, const StopToken& stop_token)
    : name(part_for(transport.problem.name, 0) + (relaxed ? ".rel" : ".dpm")) {
    require_model_fits(transport, 0);
    const auto setting = std::make_shared<const Setting>(transport, ModelOptions{Purpose::exchange, relaxed});
    model =
        build_model(setting, narrowed(*setting, find_routes(*setting, nullptr, stop_token), stop_token), stop_token);
    columns = names_of(transport.problem, model.labels.columns, stop_token);
    rows = names_of(transport.problem, model.labels.rows, stop_token);
}

}  // namespace muster::dpm
