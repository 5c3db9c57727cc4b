muster_layer(lp USES engine plan LINKS PkgConfig::Clp Boost::headers ZLIB::ZLIB)
