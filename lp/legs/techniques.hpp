#pragma once

#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include "muster/engine/relaxation.hpp"
#include "muster/network/transport.hpp"
#include "muster/support/tuner.hpp"

namespace muster {

/// How the leg relaxation moves vehicles from leg to leg.
enum class VehicleModel { by_trial, tours, handovers, grid };

/// The techniques of the default search. Each can be turned off, to measure what it brings.
struct Techniques {
    bool supply_cuts = true;  ///< Has no effect.
    bool time_cuts = true;
    bool deferred_cuts = true;  ///< Has no effect.
    bool inherited_weights = true;
    bool loading_patterns = true;
    bool families = true;
    bool rounding = true;
    bool local_search = true;
    bool annealing = true;
    bool reinsertion = true;
    bool lagrangian = true;
    bool smoothing = true;
    bool fixing = true;
    VehicleModel vehicles = VehicleModel::by_trial;
    bool capacity_rows = true;
    Tuner tuner{};  ///< Has the values that `--set` changed.
    /// Gets the cause, a literal, if the search cannot begin on the relaxation that `vehicles` asks for.
    std::shared_ptr<std::atomic<const char*>> fallback{};

    void note_fallback(const char* cause) const {
        if (fallback) *fallback = cause;
    }
};

struct TechniqueSwitch {
    std::string name, help;
    bool Techniques::*member;
};

/// Every switch of Techniques, under its name on the command line.
std::vector<TechniqueSwitch> technique_switches();

/// An estimate of the columns of the leg model, on the high side.
double leg_model_columns(const Problem& problem);

/// An estimate of the memory that the leg relaxation takes, in bytes. It grows with the square of the convoys' stops.
double leg_model_bytes(const Problem& problem);

}  // namespace muster
