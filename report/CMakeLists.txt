muster_layer(report OPTIMISATION -Og USES plan)
