#include "muster/solver/diagnosis/plain_causes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "muster/instances/clock.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/diagnosis/fastest_route.hpp"
#include "muster/solver/diagnosis/route_causes.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

using Reasons = std::vector<Plan::Reason>;

Reasons item_causes(const Transport& transport, ComponentId id) {
    const Component& component = transport.problem.components[id];
    Reasons reasons;
    for (std::size_t i = 0; i < component.items.size(); ++i) {
        if (std::ranges::any_of(transport.stowage[id][i], &Stowage::allowed)) continue;
        const std::string message =
            fmt::format("No asset can carry item {} of component {}: none both may take it and has room for one unit.",
                        in_quotes(component.items[i].name), in_quotes(component.id));
        reasons.push_back({"no_asset", message, {component.id}});
    }
    return reasons;
}

/// The earliest arrivals that routes, windows and precedence allow together: longest paths, by Bellman and Ford.
class ArrivalOrder {
public:
    ArrivalOrder(const Problem& problem, const Table<ComponentId, Period>& alone)
        : problem_(problem), after_(alone.size()) {
        earliest_.assign(alone.begin(), alone.end());
    }

    std::optional<Plan::Reason> contradiction(const StopToken& stop_token) {
        while (push_arrivals()) {
            if (const auto member = find_circle()) return circle(*member);
            if (stop_token.requested()) return std::nullopt;
        }
        for (const ComponentId id : earliest_.ids()) {
            if (earliest_[id] > problem_.components[id].latest_arrival) return too_late(id);
        }
        return std::nullopt;
    }

private:
    bool push_arrivals() {
        bool changed = false;
        const auto push = [&](ComponentId first, ComponentId then, Period lag) {
            if (earliest_[first] + lag <= earliest_[then]) return;
            earliest_[then] = earliest_[first] + lag;
            after_[then] = first;
            changed = true;
        };
        for (const Precedence& rule : problem_.precedence) {
            push(rule.first, rule.then, rule.min_lag);
            if (rule.max_lag) push(rule.then, rule.first, -*rule.max_lag);
        }
        return changed;
    }

    [[nodiscard]] std::optional<ComponentId> find_circle() const {
        Table<ComponentId, std::optional<ComponentId>> seen_from(after_.size());
        for (const ComponentId start : after_.ids()) {
            std::optional<ComponentId> at = start;
            for (; at && !seen_from[*at]; at = after_[*at]) seen_from[*at] = start;
            if (at && seen_from[*at] == start) return at;
        }
        return std::nullopt;
    }

    /// The components that push `last` back, the first of them first.
    [[nodiscard]] std::vector<ComponentId> chain_to(ComponentId last) const {
        std::vector<ComponentId> chain{last};
        for (auto at = after_[last]; at && *at != last; at = after_[*at]) chain.push_back(*at);
        std::ranges::reverse(chain);
        return chain;
    }

    /// A reason about a chain, whose message is for now the chain in words.
    [[nodiscard]] Plan::Reason about(const char* cause, const std::vector<ComponentId>& chain) const {
        Plan::Reason reason{cause, "", {}};
        for (const ComponentId id : chain) {
            reason.components.push_back(problem_.components[id].id);
            reason.message += (id == chain.front() ? "" : ", then ") + in_quotes(reason.components.back());
        }
        return reason;
    }

    [[nodiscard]] Plan::Reason circle(ComponentId member) const {
        Plan::Reason reason = about("precedence_circle", chain_to(member));
        reason.message = fmt::format("Precedence goes round in a circle whose lags cannot all hold: {}, then {} again.",
                                     reason.message, in_quotes(reason.components.front()));
        return reason;
    }

    [[nodiscard]] Plan::Reason too_late(ComponentId last) const {
        const std::vector<ComponentId> chain = chain_to(last);
        Plan::Reason reason = about("precedence_window", chain);
        const Period closes = problem_.components[last].latest_arrival;
        const auto when = [&](std::int64_t time) { return period_text(problem_.clock, static_cast<Period>(time)); };
        reason.message = fmt::format(
            "Component {} cannot arrive before {}. By precedence ({}), {} cannot arrive before {}, but its window "
            "closes at {}. It needs at least {} more.",
            in_quotes(reason.components.front()), when(earliest_[chain.front()]), reason.message,
            in_quotes(reason.components.back()), when(earliest_[last]), when(closes),
            counted(static_cast<double>(earliest_[last] - closes), "period"));
        return reason;
    }

    const Problem& problem_;
    Table<ComponentId, std::int64_t> earliest_;
    Table<ComponentId, std::optional<ComponentId>> after_;  ///< The component that last pushed each one back.
};

}  // namespace

std::vector<Plan::Reason> plain_causes(const Transport& transport, const StopToken& stop_token, bool explained) {
    std::optional<RouteCauses> routes;
    const Problem& problem = transport.problem;
    const Availability vehicles = first_vehicles(transport);
    Reasons reasons;
    Table<ComponentId, Period> earliest;
    for (const ComponentId id : problem.components.ids()) {
        if (stop_token.requested()) return reasons;
        const Component& component = problem.components[id];
        const Period arrival = fastest_route(transport, id, vehicles).arrival;
        const bool late = arrival > component.latest_arrival;
        Reasons own = item_causes(transport, id);
        if (own.empty() && late && !explained) return {{"route", "", {component.id}}};
        if (own.empty() && late) own = (routes ? *routes : routes.emplace(problem)).of(id);
        reasons.insert(reasons.end(), own.begin(), own.end());
        earliest.push_back(late ? component.earliest_arrival : std::max(arrival, component.earliest_arrival));
    }
    if (auto reason = ArrivalOrder(problem, earliest).contradiction(stop_token)) reasons.push_back(std::move(*reason));
    return reasons;
}

}  // namespace muster
