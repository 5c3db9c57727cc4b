muster_layer(plan USES instances)
