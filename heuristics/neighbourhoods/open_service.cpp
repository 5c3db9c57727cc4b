
#include "muster/heuristics/neighbourhoods/neighbourhood.hpp"

namespace muster::lns {

/// No convoy alone may be able to pay for a ship that would pay for several. So this picks a shared leg, takes out
/// convoys that could ride it together, and lets it seem as cheap as a share of it would be.
bool open_service(Editor& editor, int size) {
    const Catalog& catalog = editor.catalog();
    Random& random = editor.random();
    if (catalog.useful_legs.empty()) return false;
    const LegOption& leg = catalog.legs[catalog.useful_legs[random.next() % catalog.useful_legs.size()]];
    const Stage& stage = leg.course->stages[random.next() % leg.course->stages.size()];
    editor.take_out(leg.convoy);
    const Period start = random.between(leg.earliest, leg.latest) + stage.offset;
    editor.take_out_users(stage.segment, {start, start}, size);
    editor.favour(stage.segment, leg.any_fleet(random));
    return editor.put_back();
}

}  // namespace muster::lns
