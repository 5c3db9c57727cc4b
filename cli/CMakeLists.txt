muster_layer(cli USES solver)
