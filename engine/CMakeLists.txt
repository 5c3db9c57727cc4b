muster_layer(engine APART rules USES support LINKS TBB::tbb)
