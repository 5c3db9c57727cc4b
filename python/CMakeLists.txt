# The target muster_python lays the whole package out in python/muster of the build folder.
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED CONFIG)

set(package ${CMAKE_CURRENT_BINARY_DIR}/muster)
file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
pybind11_add_module(muster_core MODULE NO_EXTRAS ${sources})
muster_compile_options(muster_core)
muster_unity_build(muster_core)
target_compile_options(muster_core PRIVATE -O1)
target_link_libraries(muster_core PRIVATE muster_app fmt::fmt)
target_link_options(muster_core PRIVATE -Wl,--exclude-libs,ALL)
set_target_properties(muster_core PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})

file(GLOB modules CONFIGURE_DEPENDS muster/*.py muster/*.pyi muster/py.typed)
set(commands COMMAND ${CMAKE_COMMAND} -E copy ${modules} ${package}
             COMMAND ${CMAKE_COMMAND} -E make_directory ${package}/bin
             COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:muster> ${package}/bin)
list(APPEND commands COMMAND ${CMAKE_COMMAND} -E rm -rf ${package}/share)
foreach(set ${MUSTER_SHIPPED_SETS})
    list(APPEND commands COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/instances/${set}
                                 ${package}/share/muster/${set})
endforeach()
add_custom_target(muster_python ${commands} DEPENDS muster_core muster)
