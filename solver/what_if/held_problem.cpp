#include "muster/solver/what_if/held_problem.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "muster/solver/restatement.hpp"
#include "muster/solver/what_if/walks.hpp"

namespace muster {
namespace {

/// Whether another convoy could be aboard the vehicles that take this one over an arc.
bool may_have_company(const Transport& transport, ComponentId id, ArcId arc) {
    const Problem& problem = transport.problem;
    const auto carries = [&](AssetId asset, ComponentId convoy) {
        return std::ranges::any_of(transport.stowage[convoy], [&](const auto& item) { return item[asset].allowed; });
    };
    for (const AssetId asset : problem.assets.ids()) {
        if (!problem.assets[asset].shared || !transport.passages[arc][asset].open || !carries(asset, id)) continue;
        for (const ComponentId other : problem.components.ids()) {
            if (other != id && carries(asset, other)) return true;
        }
    }
    return false;
}

}  // namespace

HeldProblem::HeldProblem(const Transport& original, const Timetable& held, bool for_plans)
    : problem_(original.problem), for_plans_(for_plans), mark_(unused_mark(problem_)) {
    for (const ComponentId id : held.ids()) {
        const auto hops = split_at_stops(original, id, held[id]);
        for (const auto& hop : hops) add_hop(original, id, hop, &hop == &hops.back());
    }
    close_other_arcs(original.problem.arcs.count());
}

void HeldProblem::add_hop(const Transport& original, ComponentId id, std::span<const Step> hop, bool last) {
    Component part = original.problem.components[id];
    std::vector<Image>& images = images_[part.id];
    std::vector<ArcId> path(hop.size());
    std::ranges::transform(hop, path.begin(), &Step::arc);
    const NodeId stop = problem_.arcs[path.back()].to;
    const bool alone = !may_have_company(original, id, path.front());
    if (alone || for_plans_) path = unrolled(hop);
    for (std::size_t step = 0; alone && step < hop.size(); ++step)
        path[step] = at_pace(original, id, hop[step], path[step]);
    part.origin = problem_.arcs[path.front()].from;
    part.destination = problem_.arcs[path.back()].to;
    if (part.origin == part.destination) {
        for (const ArcId arc : path) images.push_back({"", problem_.arcs[arc].id});
        return;
    }
    part.earliest_departure = hop.front().depart;
    part.earliest_arrival = part.latest_arrival = hop.back().depart + hop.back().pace;
    // Parts on one path share the names of their items, which keeps the arcs' lists of closures short.
    const std::string tag = marked("", paths_.emplace(path, paths_.size()).first->second);
    for (Item& item : part.items) item.name += tag;
    // The last part takes the convoy's place, and so its precedences.
    if (!last) part.id = marked(part.id, images.size());
    for (const ArcId arc : path) images.push_back({part.id, problem_.arcs[arc].id, tag});
    if (part.destination != stop) images.back().link = add_link(path.back(), stop);
    path_of_[last ? id : ComponentId(problem_.components.count())] = std::move(path);
    (last ? problem_.components[id] : problem_.components.emplace_back()) = std::move(part);
}

std::vector<ArcId> HeldProblem::unrolled(std::span<const Step> hop) {
    NodeId at = problem_.arcs[hop.front().arc].from;
    std::set<NodeId> seen{at};
    std::vector<ArcId> path;
    for (const Step& step : hop) {
        Arc arc = problem_.arcs[step.arc];
        const bool again = !seen.insert(arc.to).second;
        if (again) {
            Node copy = problem_.nodes[arc.to];
            copy.id = marked(copy.id, problem_.nodes.size());
            arc.to = NodeId(problem_.nodes.count());
            if (copy.kind == NodeKind::transfer) {
                copy.kind = NodeKind::terminal;
                std::ranges::fill(copy.capacity, infinity);  // The stop itself counts the vehicles.
            }
            problem_.nodes.push_back(std::move(copy));
        }
        const bool copied = again || arc.from != at;
        path.push_back(copied ? ArcId(problem_.arcs.count()) : step.arc);
        arc.from = std::exchange(at, arc.to);
        arc.id = marked(arc.id, problem_.arcs.size());
        if (copied) problem_.arcs.push_back(std::move(arc));
    }
    return path;
}

ArcId HeldProblem::at_pace(const Transport& original, ComponentId id, const Step& step, ArcId arc) {
    // A copy would escape the arc's capacity, which is more likely to matter than the pace.
    const auto is_limit = [](double vehicles) { return vehicles < infinity; };
    if (!can_keep(original, id, step.arc, step.pace - 1) || std::ranges::any_of(problem_.arcs[arc].capacity, is_limit))
        return arc;
    const auto [known, is_new] = slow_copies_.try_emplace({arc, step.pace}, problem_.arcs.count());
    if (!is_new) return known->second;
    const Arc& source = original.problem.arcs[step.arc];
    Arc copy = problem_.arcs[arc];
    copy.id = marked(source.id, problem_.arcs.size());
    for (const AssetId asset : problem_.assets.ids()) {
        const Passage& passage = original.passages[step.arc][asset];
        const Period handling = (original.is_server(source.from) ? problem_.assets[asset].load_time : 0) +
                                (original.is_server(source.to) ? problem_.assets[asset].unload_time : 0);
        // Empty vehicles pay as loaded ones do, which keeps them on the arc itself.
        copy.access[asset] = {};
        if (passage.open && passage.loaded_time <= step.pace)
            copy.access[asset] = {true, step.pace - handling, passage.loaded_cost, passage.loaded_cost};
    }
    problem_.arcs.push_back(std::move(copy));
    return known->second;
}

std::string HeldProblem::add_link(ArcId last, NodeId stop) {
    Arc link = problem_.arcs[last];
    link.id = marked("", problem_.arcs.size());
    link.from = std::exchange(link.to, stop);
    link.length = 0;
    link.closed_during.clear();
    std::ranges::fill(link.capacity, infinity);
    for (ArcAccess& access : link.access) access = {access.open, {}, {}, {}};
    return problem_.arcs.emplace_back(std::move(link)).id;
}

void HeldProblem::close_other_arcs(int public_arcs) {
    std::set<std::string> done;
    for (const ComponentId id : problem_.components.ids()) {
        const std::string& item = problem_.components[id].items.front().name;
        if (!done.insert(item).second) continue;
        const auto path = path_of_.find(id);
        for (const ArcId arc : problem_.arcs.ids()) {
            const bool open =
                path == path_of_.end() ? arc.index < public_arcs : std::ranges::count(path->second, arc) > 0;
            if (!open) problem_.arcs[arc].closed_to_items.push_back(item);
        }
    }
}

Schedule HeldProblem::split(Schedule schedule) const {
    std::map<std::pair<std::string, Period>, const Image*> images;  // By convoy and departure.
    std::map<std::string, std::vector<Move>> moves;                 // By component of this problem.
    for (Journey& journey : std::exchange(schedule.journeys, {})) {
        const auto held = images_.find(journey.component);
        if (held == images_.end()) {
            moves[journey.component] = std::move(journey.moves);
            continue;
        }
        for (std::size_t step = 0; step < journey.moves.size(); ++step) {
            Move& move = journey.moves[step];
            const Image& image = held->second.at(step);
            images[{journey.component, move.depart}] = &image;
            move.arc = image.arc;
            for (Load& load : move.loads) load.item += image.tag;
            moves[image.part].push_back(std::move(move));
        }
    }
    for (const Component& part : problem_.components) schedule.journeys.push_back({part.id, moves[part.id]});

    for (Run& run : std::exchange(schedule.runs, {})) {
        if (const auto found = images.find({run.convoy, run.depart}); found != images.end()) {
            const Image& image = *found->second;
            run.arc = image.arc;
            run.convoy = image.part;
            if (!image.link.empty())
                schedule.runs.push_back({run.asset, image.link, run.arrive, run.arrive, false, run.count, ""});
        }
        schedule.runs.push_back(std::move(run));
    }
    for (Manifest& manifest : schedule.manifests) {
        for (Parcel& parcel : manifest.contents) {
            const auto found = images.find({parcel.component, manifest.depart});
            if (found == images.end()) continue;
            parcel = {found->second->part, parcel.item + found->second->tag, parcel.quantity};
            manifest.arc = found->second->arc;
        }
        std::erase_if(manifest.contents, [](const Parcel& parcel) { return parcel.component.empty(); });
    }
    return schedule;
}

Schedule HeldProblem::joined(Schedule schedule) const {
    std::map<std::string, std::vector<Move>> moves;
    for (Journey& journey : std::exchange(schedule.journeys, {})) {
        for (Move& move : journey.moves) {
            move.arc = unmarked(move.arc);
            for (Load& load : move.loads) load.item = unmarked(load.item);
            moves[unmarked(journey.component)].push_back(std::move(move));
        }
    }
    for (const Component& component : problem_.components) {
        const auto whole = moves.find(component.id);
        if (whole == moves.end()) continue;
        std::ranges::stable_sort(whole->second, {}, &Move::depart);
        schedule.journeys.push_back({component.id, std::move(whole->second)});
    }
    for (Run& run : schedule.runs) {
        run.arc = unmarked(run.arc);
        run.convoy = unmarked(run.convoy);
    }
    std::erase_if(schedule.runs, [](const Run& run) { return run.arc.empty(); });  // Those on links.
    for (Manifest& manifest : schedule.manifests) {
        manifest.arc = unmarked(manifest.arc);
        for (Parcel& parcel : manifest.contents)
            parcel = {unmarked(parcel.component), unmarked(parcel.item), parcel.quantity};
    }
    return schedule;
}

}  // namespace muster
