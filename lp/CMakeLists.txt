muster_layer(lp APART dpm USES network LINKS PkgConfig::Clp ZLIB::ZLIB)
