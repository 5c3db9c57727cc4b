# One test program per folder. They are left out of the default build, so that `cmake --build` stays quick.
find_package(doctest REQUIRED)

add_library(muster_test_main OBJECT EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(muster_test_main PUBLIC doctest::doctest fmt::fmt nlohmann_json::nlohmann_json)
target_include_directories(muster_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(muster_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
muster_compile_options(muster_test_main)

add_custom_target(muster_tests DEPENDS muster)
foreach(layer ${MUSTER_LAYERS})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
    if(NOT sources)
        continue()
    endif()
    add_executable(test_${layer} EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(test_${layer} PRIVATE muster_test_main muster_${layer})
    muster_compile_options(test_${layer})
    # The tests' own code gains nothing from optimisation, and compiles much faster without.
    target_compile_options(test_${layer} PRIVATE -O0)
    add_dependencies(muster_tests test_${layer})
    add_test(NAME ${layer} COMMAND test_${layer} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${layer} PROPERTIES ENVIRONMENT MUSTER=${PROJECT_BINARY_DIR}/muster)
endforeach()
