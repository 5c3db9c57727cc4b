muster_layer(solver COLD USES heuristics)
target_compile_definitions(muster_solver PRIVATE MUSTER_VERSION="${PROJECT_VERSION}")
