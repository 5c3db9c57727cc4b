#pragma once

#include "muster/instances/instance_file.hpp"
#include "muster/instances/io/tables.hpp"
#include "target.hpp"

namespace muster::fuzz {

/// What must hold for any instance that a reader accepts.
inline void check_accepted(Instance instance) {
    require(expand(instance).components.size() == instance.components.size(), "it expands");
    require(parse_instance(to_json(instance)) == instance, "it survives JSON");
    // An entry with no value says nothing, and a table has no cell for it.
    for (ArcRecord& arc : instance.arcs) {
        std::erase_if(arc.per_asset.entries, [](const auto& entry) { return entry.second == PerAssetRecord(); });
    }
    require(io::from_tables(io::to_tables(instance), "folder") == instance, "it survives CSV");
}

}  // namespace muster::fuzz
