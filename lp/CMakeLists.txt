muster_layer(lp USES network LINKS PkgConfig::Clp ZLIB::ZLIB)
