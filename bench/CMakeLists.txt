muster_layer(bench OPTIMISATION -Og USES report solver)
