#pragma once

#include <cstddef>
#include <vector>

#include "muster/lp/dpm/routes.hpp"

namespace muster::dpm {

/// What is left of the routes in one tree node.
class Choices {
public:
    /// All of them. Every later call takes these same routes.
    explicit Choices(const Routes& routes);

    [[nodiscard]] bool is_open(ComponentId convoy, std::size_t link) const { return convoys_[convoy].open[link]; }
    [[nodiscard]] const std::vector<NodeId>& required(ComponentId convoy) const { return convoys_[convoy].required; }
    [[nodiscard]] std::size_t open_links() const;

    void close(ComponentId convoy, std::size_t link) {
        if (!is_open(convoy, link)) return;
        convoys_[convoy].open[link] = false;
        convoys_[convoy].changed = true;
    }

    template <class Predicate>
    void close_if(const Routes& routes, ComponentId convoy, Predicate unwanted) {
        const std::vector<Link>& links = routes.convoys[convoy].links;
        for (std::size_t link = 0; link < links.size(); ++link)
            if (unwanted(links[link])) close(convoy, link);
    }

    /// The convoy must stop at this transfer node.
    void require(ComponentId convoy, NodeId node);

    /// Closes each link that is on no route through the required stops that can keep the lags. False if that leaves
    /// some convoy without a route. Throws Interrupted.
    bool narrow(const Routes& routes, const StopToken& stop_token);

    /// The open links alone.
    [[nodiscard]] Routes remainder(const Routes& routes) const;

private:
    struct Convoy {
        std::vector<bool> open;
        std::vector<NodeId> required;
        bool changed = true;
    };

    bool keep_routes_through(const Routes& routes, ComponentId convoy, NodeId stop);
    [[nodiscard]] Window window_of(const Routes& routes, const StopEvent& event) const;
    void keep_lag(const Routes& routes, const Lag& lag);

    Table<ComponentId, Convoy> convoys_;
};

}  // namespace muster::dpm
