#pragma once

#include "muster/lp/legs/model_rows.hpp"

namespace muster::legs {

/// Adds the rows of relaxed pooling that the drawn columns take part in.
void add_fleet_rows(LegModel& model, ModelRows& rows);

/// Adds, for each open leg, the columns that load the convoy on vehicles (rule 8).
void add_leg_columns(LegModel& model, ModelRows& rows, const StopToken& stop_token);

}  // namespace muster::legs
