muster_layer(report USES plan)
