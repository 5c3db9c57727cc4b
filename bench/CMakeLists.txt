muster_layer(bench COLD USES report solver)
