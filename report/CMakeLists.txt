muster_layer(report COLD USES plan)
