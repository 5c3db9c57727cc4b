muster_layer(bench USES cli)
