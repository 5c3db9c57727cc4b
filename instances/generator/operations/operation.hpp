#pragma once

#include "muster/instances/generator.hpp"
#include "muster/instances/generator/operations/dispatcher.hpp"

namespace muster::generator {

/// A generated operation, and the plan that it was made to fit.
struct Operation {
    Instance instance;
    Dispatch dispatch;
};

/// Throws InputError if the recipe cannot be met.
Operation draw_operation(const OperationRecipe& recipe);

}  // namespace muster::generator
