#pragma once

#include <memory>
#include <string>
#include <vector>

#include "muster/network/timetable.hpp"
#include "muster/network/transport.hpp"

namespace muster {

/// The routes and times of an earlier plan, as far as a problem still allows them.
class Holds {
public:
    /// The transport must outlive it.
    Holds(const Transport& transport, const Schedule& earlier);

    /// Why a component cannot keep its route and times, even alone. Empty if nothing plain stands against it.
    [[nodiscard]] const std::string& misfit(ComponentId id) const { return misfits_[id]; }
    [[nodiscard]] const std::vector<Step>& steps(ComponentId id) const { return steps_[id]; }

    /// The components in lists such as `a,b`. Throws InputError for one that is unknown or does not fit.
    [[nodiscard]] std::vector<ComponentId> named(const std::vector<std::string>& lists) const;
    /// The transport in which these components are held. Its plans are plans of the whole problem.
    [[nodiscard]] std::shared_ptr<const Transport> holding(const std::vector<ComponentId>& components) const;

private:
    const Transport& transport_;
    Timetable steps_;
    Table<ComponentId, std::string> misfits_;
};

/// Whether each held component makes its hops, on its arcs and in time.
bool keeps_holds(const Transport& transport, const Schedule& schedule);

}  // namespace muster
