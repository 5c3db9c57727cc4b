muster_layer(cli USES heuristics)
