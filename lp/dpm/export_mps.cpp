#include <fmt/format.h>

#include "muster/lp/dpm/exchange.hpp"
#include "muster/lp/dpm/named_model.hpp"
#include "muster/lp/mip/mps_writer.hpp"
#include "muster/support/error.hpp"

namespace muster {

void require_summed_loads(const Problem& problem) {
    if (problem.variant.packed_vehicles)
        throw InputError(
            "the exported models sum the loads on each asset, and so cannot state --vehicles packed; --vehicles whole "
            "gives a lower bound for it");
}

std::string export_mps(const Problem& problem, PaperModel model, const StopToken& stop_token) {
    require_summed_loads(problem);
    const Transport transport(problem);
    try {
        const dpm::NamedModel named(transport, model == PaperModel::rel, stop_token);
        const Variant& variant = problem.variant;
        std::string text =
            fmt::format("* format muster-mps/1, fleet {}, sharing {}, vehicles {}\nNAME {} FREE\n",
                        variant.unlimited_fleet ? "unlimited" : "limited", variant.share_all ? "all" : "instance",
                        variant.whole_vehicles ? "whole" : "fractional", named.name);
        const std::string sections =
            mps_sections({named.model.program, named.model.labels.integer, named.columns, named.rows}, stop_token);
        return sections.empty() ? sections : text += sections;
    } catch (const dpm::Interrupted&) {
        return {};
    }
}

}  // namespace muster
