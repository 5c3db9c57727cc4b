#pragma once

#include <map>
#include <string>
#include <vector>

#include "muster/solver/past/situation.hpp"

namespace muster {

/// States what is left to plan as an ordinary problem.
///
/// Vehicles that have been drawn become pools with no fixed cost, where and when they are free. A convoy starts from
/// the stop that it has reached. One that is aboard between stops starts from a *ramp*: a private origin that has its
/// vehicles, with one arc of no cost into the node where it is. Convoys that have arrived narrow the windows of others.
///
/// A pool need not be drawn, so idle vehicles take no room here, and need not leave a junction. A plan may therefore
/// cost more once it is joined to the past, or fail. Plans are lost in three ways, which the *loose* form mends:
/// - A draw counts against a stop's capacity as an arrival. The loose form has that much more room there.
/// - Whole units are summed on each pool, no longer on each asset. The loose form has fractional vehicles.
/// - Loads cannot pass to other pools of a shared asset half way. The loose form keeps such an asset as one pool,
///   which can be had for nothing wherever some of its vehicles are.
class FutureProblem {
public:
    enum class Form { tight, loose };

    FutureProblem(std::shared_ptr<const Situation> situation, Form form);

    /// Whether each plan that keeps the past has one here that costs no more, so that bounds carry over.
    [[nodiscard]] bool loses_no_plan() const { return loses_no_plan_; }
    /// The loose form has no way back.
    [[nodiscard]] Restatement restatement() const;
    /// What is left of a question's holds.
    [[nodiscard]] Question question_for(const Question& whole) const;

private:
    struct Ramp {
        NodeId start;  ///< Private.
        Situation::Convoy end;
        Mode mode = Mode::road;
        bool shared = false;  ///< Its convoys ride shared assets, and may be on the same vehicles.
        Period periods = 1;
        std::vector<ComponentId> convoys{};
        std::map<AssetId, double> vehicles{};
    };
    using Stock = std::map<Situation::Place, double>;

    void find_ramps();
    /// Moves its convoys' vehicles from the stock to a ramp.
    void man(Ramp& ramp, Stock& stock);
    void add_room_for_draws();
    void add_pools(AssetId id, const Stock& stock);
    void add_one_pool_for_all(AssetId id, const Stock& pools);
    void add_ramp_arc(const Ramp& ramp);
    void restart_convoys();
    void leave_out_arrived();
    NodeId add_node(NodeKind kind);
    Arc& add_arc(NodeId from, NodeId to, Mode mode);
    /// Notes a way in which the tight form loses plans. Returns whether this is the form that mends it.
    bool must_loosen();
    /// A plan of this problem, as the part from `now` on of a plan of the original.
    [[nodiscard]] Schedule in_original_names(Schedule schedule) const;
    [[nodiscard]] std::string unmarked(const std::string& name) const { return name.substr(0, name.rfind(mark_)); }

    std::shared_ptr<const Situation> situation_;
    Form form_;
    Problem problem_;
    std::string mark_;
    std::vector<Ramp> ramps_;
    Table<AssetId, char> one_pool_;
    bool loses_no_plan_ = true;
};

}  // namespace muster
