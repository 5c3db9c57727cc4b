#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "muster/engine/relaxation.hpp"
#include "muster/lp/dpm/draft.hpp"
#include "muster/lp/dpm/routes.hpp"
#include "muster/plan/schedule.hpp"

namespace muster::dpm {

/// What a search can decide on. From `drawn` on these are whole numbers, in the order in which to round them.
enum class Topic : std::uint8_t {
    departure,        ///< Owner: a convoy. Place: a stop.
    arrival,          ///< The same.
    step,             ///< Owner: a convoy. Place: an arc. Detail: a period.
    visit,            ///< Owner: a convoy. Place: a transfer node.
    arc,              ///< Owner: a convoy. Place: an arc.
    drawn,            ///< Owner: an asset.
    convoy_vehicles,  ///< Owner: a convoy. Place: the stop that it leaves. Detail: an asset.
    loaded_run,       ///< Owner: an asset. Place: an arc. Detail: period * assets + the index of the pace.
    quantity,         ///< Owner: a convoy. Place: the stop that it leaves. Detail: item * assets + asset.
    empty_run,        ///< Owner: an asset. Place: an arc. Detail: a period.
    draw,             ///< Owner: an asset. Detail: a period.
    stay,             ///< Owner: a shared asset. Place: a node. Detail: a period. Whole once all else is.
};

struct Subject {
    Topic topic = Topic::departure;
    int owner = 0, place = 0, detail = 0;
    auto operator<=>(const Subject&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// The column that counts a subject.
struct Tally {
    Subject subject;
    int column = 0;
};

/// Vehicles that are drawn, run or stay. Several flows that differ only in `amount` add up.
struct Flow {
    enum class Kind : std::uint8_t { draw, empty, loaded, stay };

    Kind kind = Kind::stay;
    AssetId asset;
    ArcId arc;
    NodeId from, to;
    Period depart = 0, arrive = 0;
    Entry amount;
    ComponentId convoy{};             ///< Set if it has these vehicles to itself.
    bool takes = true, gives = true;  ///< From and to the free vehicles at its ends.
};

struct LinkColumns {
    int y = -1;
    int shares = 0;         ///< Where its entries start in Model::shares, one for each item load, or for each corner.
    int vehicles = 0;       ///< The same in Model::vehicles, one for each asset.
    bool borrowed = false;  ///< It is the only way on from the link before, and uses that link's columns.
};

/// The DPM or DPM-REL on a set of routes.
struct Model {
    std::shared_ptr<const Setting> setting;
    Routes routes;
    LinearProgram program;
    std::vector<std::uint64_t> column_keys, row_keys;
    LabelledProgram labels;  ///< For the model as defined only, and without its program.

    Table<ComponentId, std::vector<LinkColumns>> links;
    std::vector<Entry> shares;  ///< The part of an item that rides on an asset, as a multiple of a column.
    std::vector<int> vehicles;  ///< The column of a convoy's own vehicles, or -1 where it has none.
    std::vector<Flow> flows;
    std::vector<Tally> tallies;  ///< Sorted by subject.
    std::int64_t ticks = 0;      ///< Spent on building it.

    /// -1 if the model leaves no room for the subject.
    [[nodiscard]] int column_of(const Subject& subject) const;
    [[nodiscard]] std::size_t bytes() const;
};

/// Whether loads are tied to vehicles on this link, and its Y is whole: everywhere in the DPM, and in DPM-REL on the
/// arcs that touch a terminal or transfer node.
bool is_coupled(const Setting& setting, const Link& link);

/// Throws Interrupted.
Model build_model(std::shared_ptr<const Setting> setting, Routes routes, const StopToken& stop_token);

/// Whether these values of the columns put more vehicles on a node or an arc than rule 4 allows.
bool breaks_capacity(const Model& model, std::span<const double> values);

/// The plan that these values of the columns stand for. It is not checked.
Schedule schedule_of(const Model& model, std::span<const double> values);

/// The same, if it passes the checker.
std::optional<Solution> checked_solution(const Model& model, std::span<const double> values, const char* source,
                                         Work& work);

}  // namespace muster::dpm
