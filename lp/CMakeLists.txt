muster_layer(lp USES engine plan LINKS PkgConfig::Clp Boost::headers ZLIB::ZLIB)
# Lets the temporal network ask for vector instructions. It needs no OpenMP library.
target_compile_options(muster_lp PRIVATE -fopenmp-simd)
