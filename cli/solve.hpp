#pragma once

// The path under which release 1.0 installed this header.
#include "muster/solver/solve.hpp"
