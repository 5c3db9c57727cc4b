muster_layer(support)
