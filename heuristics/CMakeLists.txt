find_path(LEMON_INCLUDE_DIR lemon/network_simplex.h REQUIRED)
muster_layer(heuristics USES lp)
target_include_directories(muster_heuristics SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
