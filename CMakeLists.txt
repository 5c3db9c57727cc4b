cmake_minimum_required(VERSION 3.25)
project(Muster VERSION 1.0.0 DESCRIPTION "Exact solver for the deployment planning problem" LANGUAGES CXX)

option(MUSTER_TESTS "Add the tests (build them with the target muster_tests)" ${PROJECT_IS_TOP_LEVEL})
option(MUSTER_UNITY "Compile each folder as one file, which is several times faster" ON)
option(MUSTER_WERROR "Treat warnings as errors" OFF)
option(MUSTER_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(MUSTER_FUZZ "Add the libFuzzer targets (needs Clang; turns the sanitizers on)" OFF)
option(MUSTER_INSTALL "Add the install rules and the Debian package" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(MUSTER_CCACHE ccache)
if(PROJECT_IS_TOP_LEVEL AND MUSTER_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${MUSTER_CCACHE})
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp)
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

include(cmake/Layer.cmake)
include(cmake/Sanitizers.cmake)
set(MUSTER_LAYERS support engine instances plan network report lp heuristics solver cli bench app)
foreach(layer ${MUSTER_LAYERS})
    add_subdirectory(${layer})
endforeach()

# The one target that other projects link.
add_library(muster_library INTERFACE)
add_library(Muster::muster ALIAS muster_library)
set_target_properties(muster_library PROPERTIES EXPORT_NAME muster)
target_link_libraries(muster_library INTERFACE muster_app)
target_compile_definitions(muster_library INTERFACE
    $<BUILD_INTERFACE:MUSTER_DATA_DIRECTORY="${PROJECT_SOURCE_DIR}/instances">
    $<INSTALL_INTERFACE:MUSTER_DATA_DIRECTORY="$<INSTALL_PREFIX>/share/muster">)

if(MUSTER_INSTALL)
    include(cmake/Install.cmake)
endif()
if(MUSTER_FUZZ)
    add_subdirectory(fuzz)
endif()

if(MUSTER_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
