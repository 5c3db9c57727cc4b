#pragma once

#include <string>
#include <vector>

#include "muster/lp/dpm/model.hpp"

namespace muster::dpm {

/// The model as it is defined, with names that any MPS reader takes. They are unique whatever the ids hold.
struct NamedModel {
    /// `transport` must outlive it. Throws InputError if memory cannot hold it, and Interrupted.
    NamedModel(const Transport& transport, bool relaxed, const StopToken& stop_token);

    Model model;
    std::string name;
    std::vector<std::string> columns, rows;
};

}  // namespace muster::dpm
