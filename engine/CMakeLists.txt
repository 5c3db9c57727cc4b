muster_layer(engine USES support LINKS TBB::tbb)
