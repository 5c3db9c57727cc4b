muster_layer(app OPTIMISATION -Og USES bench cli LINKS CLI11::CLI11 Threads::Threads)
# Parsing runs once, and CLI11 takes twice as long to compile with optimisation.
set_source_files_properties(parser.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(muster main.cpp)
target_link_libraries(muster PRIVATE muster_app)
muster_compile_options(muster)
set_target_properties(muster PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The program finds the shipped instances beside itself, in a build tree as in an installation.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/instances ${PROJECT_BINARY_DIR}/share/muster SYMBOLIC)
