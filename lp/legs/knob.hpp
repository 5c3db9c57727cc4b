#pragma once
#include <cstdlib>
#define knob(name, fallback)                                                    \
    ([] {                                                                       \
        static const double v = getenv(name) ? atof(getenv(name)) : (fallback); \
        return v;                                                               \
    }())
