#include "muster/solver/tuning.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/engine/tuning.hpp"
#include "muster/heuristics/rel_res.hpp"
#include "muster/heuristics/tuning.hpp"
#include "muster/lp/dpm/setting.hpp"
#include "muster/lp/grid/tuning.hpp"
#include "muster/lp/handovers/tuning.hpp"
#include "muster/lp/legs/tuning.hpp"
#include "muster/lp/legs/useful_legs.hpp"
#include "muster/lp/mip/mip_tree.hpp"
#include "muster/lp/packing/cargo.hpp"
#include "muster/lp/plans/realization.hpp"
#include "muster/lp/tours/tuning.hpp"
#include "muster/lp/tree_node/tuning.hpp"
#include "muster/network/leg_finder.hpp"
#include "muster/network/vehicle_router.hpp"
#include "muster/solver/values.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {

std::vector<TuningValue> tuning_values() {
    std::vector<TuningValue> values;
    const Tuner list(values);
    // One line for each subject.
    static_cast<void>(EngineTuning{list});
    static_cast<void>(legs::PathTuning{list});
    static_cast<void>(legs::PruningTuning{list});
    static_cast<void>(legs::TrialTuning{list});
    static_cast<void>(legs::TreeNodeTuning{list});
    static_cast<void>(legs::LegTuning{list});
    static_cast<void>(legs::HandoverTuning{list});
    static_cast<void>(tours::TourTuning{list});
    static_cast<void>(grid::GridTuning{list});
    static_cast<void>(grid::GridTreeTuning{list});
    static_cast<void>(grid::DiveTuning{list});
    static_cast<void>(ShareTuning{list});
    static_cast<void>(AnnealingTuning{list});
    static_cast<void>(RelResTuning{list});
    static_cast<void>(dpm::DpmTuning{list});
    static_cast<void>(legs::PlanTuning{list});
    static_cast<void>(legs::RouterTuning{list});
    static_cast<void>(packing::PackingTuning{list});
    static_cast<void>(mip::MipTuning{list});
    return values;
}

std::pair<std::string, double> read_tuning_change(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos)
        throw InputError(
            fmt::format("--set: expected NAME=VALUE, not {}; `muster list` has the names", in_quotes(text)));
    const std::string_view name = trim(text.substr(0, equals)), number = text.substr(equals + 1);
    const std::vector<TuningValue> values = tuning_values();
    const auto value = std::ranges::find(values, name, &TuningValue::name);
    if (value == values.end()) {
        std::vector<std::string_view> names;
        names.reserve(values.size());
        for (const TuningValue& known : values) names.emplace_back(known.name);
        const std::string hint = suggestion(name, names);
        throw InputError(fmt::format("--set: no tuning value is named {}{}", in_quotes(name),
                                     hint.empty() ? "; `muster list` has the names" : hint));
    }
    const std::string flag = fmt::format("--set {} (from {} to {})", name, value->least, value->most);
    if (!value->whole) return {value->name, read_number(flag, number, value->least, value->most)};
    // A range that ends at the largest whole number has been rounded up beyond it, as a double.
    const auto whole = [](double end) { return static_cast<std::int64_t>(std::clamp(end, -0x1p53, 0x1p53)); };
    return {value->name, static_cast<double>(read_whole(flag, number, whole(value->least), whole(value->most)))};
}

}  // namespace muster
