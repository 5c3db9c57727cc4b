muster_layer(network USES engine plan)
# Lets the temporal network ask for vector instructions. It needs no OpenMP library.
target_compile_options(muster_network PRIVATE -fopenmp-simd)
