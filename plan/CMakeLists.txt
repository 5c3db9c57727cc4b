muster_layer(plan OPTIMISATION -O1 USES instances)
