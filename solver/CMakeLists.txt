muster_layer(solver OPTIMISATION -O1 USES heuristics)
target_compile_definitions(muster_solver PRIVATE MUSTER_VERSION="${PROJECT_VERSION}")
