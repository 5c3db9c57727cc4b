include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# The public interface. No other header is installed, so all others are free to change.
set(public_headers
    app/command_line.hpp
    cli/options.hpp cli/solve.hpp
    engine/branching.hpp engine/candidate.hpp engine/features.hpp engine/lp_graph.hpp
    engine/node_selector.hpp engine/registry.hpp
    instances/generator.hpp instances/ids.hpp instances/instance.hpp instances/instance_file.hpp instances/problem.hpp
    plan/checker.hpp plan/plan.hpp plan/plan_file.hpp plan/schedule.hpp plan/summary.hpp
    solver/options.hpp solver/primal_heuristic.hpp solver/solve.hpp
    support/error.hpp support/numbers.hpp support/random.hpp support/sample.hpp support/text.hpp)
foreach(header ${public_headers})
    cmake_path(GET header PARENT_PATH layer)
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/muster/${layer})
endforeach()

install(TARGETS muster)
list(TRANSFORM MUSTER_LAYERS PREPEND muster_ OUTPUT_VARIABLE layer_targets)
install(TARGETS muster_library ${layer_targets} EXPORT MusterTargets
        ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/muster
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Muster)
install(EXPORT MusterTargets NAMESPACE Muster:: DESTINATION ${package_folder})
write_basic_package_version_file(MusterConfigVersion.cmake COMPATIBILITY SameMajorVersion)
configure_file(cmake/MusterConfig.cmake.in MusterConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/MusterConfig.cmake ${PROJECT_BINARY_DIR}/MusterConfigVersion.cmake
        DESTINATION ${package_folder})

# The program looks for these in ../share/muster from its own folder.
foreach(set ${MUSTER_SHIPPED_SETS})
    install(DIRECTORY instances/${set} DESTINATION share/muster)
endforeach()
file(GLOB schemas instances/*.schema.json)
install(FILES ${schemas} DESTINATION share/muster)

set(doc_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/muster)
install(FILES README.md CONTRIBUTING.md LICENSE CITATION.cff DESTINATION ${doc_folder})
install(FILES LICENSE DESTINATION ${doc_folder} RENAME copyright)
install(DIRECTORY docs examples DESTINATION ${doc_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME muster)
set(CPACK_PACKAGE_CONTACT "The Muster authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Routes and schedules convoys over a multimodal network at least cost, and proves it.
Holds the program, the C++ library and the benchmark instances.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The program runs without these; they are for linking the library.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "coinor-libclp-dev, libbz2-dev, libfmt-dev, libpugixml-dev, libtbb-dev, libzip-dev, pkg-config, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, coinor-cbc, g++")
include(CPack)
