#pragma once

#include <map>
#include <span>
#include <vector>

#include "muster/lp/legs/flows.hpp"
#include "muster/lp/legs/open_columns.hpp"
#include "muster/lp/tours/task.hpp"
#include "muster/lp/tours/tour_model.hpp"

namespace muster::tours {

/// The escorts of a tree node.
///
/// The vehicles that a meeting spares a convoy must still come with it to the first rendezvous, and from the last. So
/// once both hops of an encounter are settled, its credit counts at an end of the leg only if the two can be together
/// on that very first or last arc.
class Escorts {
public:
    /// Both must outlive this.
    Escorts(const TourModel& model, const Domain& domain);

    [[nodiscard]] std::vector<Task> tasks(AssetId leader) const;
    /// Whether a row of the model holds here. Those of escorts do where some credit does not count.
    [[nodiscard]] bool holds(int row) const;
    /// Adds the credits of a column that count to the last column of an LP, in which the model's rows have these
    /// positions.
    void add_credits(const legs::LegColumn& column, const legs::OpenColumns& open, std::span<const int> position,
                     LinearProgram& program) const;
    /// Adds the timings of the rendezvous that a solution relies on. `vehicles` are those of its escorts, by carriage.
    void add_rendezvous(const std::map<int, double>& vehicles, legs::Flows& flows) const;

private:
    /// What a rendezvous asks of the two convoys' events.
    using Way = std::vector<legs::Timing>;
    struct Option {
        Task task;
        Way way;
    };
    /// One end of one carriage.
    struct End {
        int carriage = 0;
        std::map<int, Option> options{};  ///< By the escort's carriage.
        std::vector<legs::EncounterId> escorted{};
        std::vector<std::pair<legs::EncounterId, Way>> on_its_arc{};
    };

    void add(legs::EncounterId encounter, int carriage, Escort escort);
    [[nodiscard]] int row_of(int carriage, Escort escort) const {
        return model_.cover_row(model_.escort_of(carriage, escort, 0));
    }

    const TourModel& model_;
    const Domain& domain_;
    std::map<int, End> ends_;  ///< By row.
};

}  // namespace muster::tours
