muster_layer(bench USES report solver)
