muster_layer(heuristics USES lp)
