# One test program per folder. They are left out of the default build, so that `cmake --build` stays quick.
find_package(doctest QUIET)
if(NOT doctest_FOUND)
    message(STATUS "doctest was not found, so the tests are left out")
    return()
endif()

add_library(muster_test_main OBJECT EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(muster_test_main PUBLIC doctest::doctest fmt::fmt nlohmann_json::nlohmann_json)
target_include_directories(muster_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(muster_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
muster_compile_options(muster_test_main)

function(muster_add_test name)
    add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT MUSTER=${PROJECT_BINARY_DIR}/muster)
endfunction()

add_custom_target(muster_tests DEPENDS muster)
foreach(layer ${MUSTER_LAYERS})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
    if(NOT sources)
        continue()
    endif()
    add_executable(test_${layer} EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(test_${layer} PRIVATE muster_test_main muster_${layer})
    muster_compile_options(test_${layer})
    muster_unity_build(test_${layer} BY_FOLDER)
    # The tests' own code gains nothing from optimisation, and compiles much faster without.
    target_compile_options(test_${layer} PRIVATE -O0)
    add_dependencies(muster_tests test_${layer})
    muster_add_test(${layer} test_${layer} --source-file-exclude=*/solver/random/*)
endforeach()
muster_add_test(solver-random test_solver --source-file=*/solver/random/*)
# The longest start first.
set_tests_properties(solver solver-random PROPERTIES COST 100)

# A benchmark, which is built with the tests so that it keeps compiling.
add_executable(grid_speed EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/scripts/grid_speed.cpp)
target_link_libraries(grid_speed PRIVATE muster_lp fmt::fmt)
muster_compile_options(grid_speed)
add_dependencies(muster_tests grid_speed)
