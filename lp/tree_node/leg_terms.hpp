#pragma once

#include "muster/engine/codec.hpp"
#include "muster/lp/legs/leg_model.hpp"

namespace muster::legs {

/// What an index in a decision stands for, and its words in a checkpoint.
enum class Term {
    nothing,
    asset,       ///< Its id.
    stop,        ///< The convoy and the node.
    event,       ///< `zero`; or `reaches` or `leaves`, and the stop.
    leg,         ///< The stop that it leaves, the node that it reaches, and its arcs with their times.
    leg_if_any,  ///< `on` and a leg, or `anywhere`.
    meeting,     ///< Two legs.
    encounter,   ///< The first leg of each hop.
    vehicles,  ///< A column: `drawn` and an asset; `loaded`, an asset and a leg; `empty`, an asset, two events, a lag.
};

/// These two throw NoStoredForm.
void write_term(const LegModel& model, Term term, int index, StoredDecision& words);
int read_term(const LegModel& model, Term term, WordReader& words);

}  // namespace muster::legs
