# Gives a target the project's language level and warnings.
function(muster_compile_options target)
    target_compile_features(${target} PUBLIC cxx_std_20)
    # No fused multiply-add, so that a seed gives the same numbers on every processor.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off
                                             $<$<BOOL:${MUSTER_WERROR}>:-Werror>)
    # A parent project that names no build type should still get a fast solver.
    target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O2>)
endfunction()

# Compiles a target's sources as one file, since most of a file's time goes into the headers and templates that they
# share. They must therefore not repeat each other's private names. Each subfolder in ARGN gets a file of its own.
# With BY_FOLDER, every folder does.
function(muster_unity_build target)
    get_target_property(sources ${target} SOURCES)
    foreach(source ${sources})
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        if(NOT group IN_LIST ARGN AND NOT BY_FOLDER IN_LIST ARGN)
            set(group ${target})
        endif()
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${MUSTER_UNITY} UNITY_BUILD_MODE GROUP
                          UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
    # GCC would take an included source for a header, and another file's private constant for a shadowed one.
    if(MUSTER_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
        target_compile_options(${target} PRIVATE -Wno-subobject-linkage -Wno-shadow -Wshadow=local)
    endif()
endfunction()

# Makes the current folder the library muster_<name>, included as "muster/<name>/...".
# A layer's include path holds only itself and the layers that it USES, so the build enforces the architecture.
# The subfolders that are APART are compiled by themselves. A layer that has no part in a search's inner loops names
# a lower OPTIMISATION, to compile sooner.
function(muster_layer name)
    cmake_parse_arguments(LAYER "" "OPTIMISATION" "USES;LINKS;APART" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    set(include_root ${PROJECT_BINARY_DIR}/include/${name})
    file(MAKE_DIRECTORY ${include_root}/muster)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/muster/${name} SYMBOLIC)
    list(TRANSFORM LAYER_USES PREPEND muster_)
    # Users of the installed library do not need the libraries that are only headers.
    list(TRANSFORM LAYER_LINKS REPLACE "^(Boost|CLI11|nlohmann_json)::.*" "$<BUILD_INTERFACE:\\0>")

    if(NOT sources)
        add_library(muster_${name} INTERFACE)
        target_include_directories(muster_${name} INTERFACE $<BUILD_INTERFACE:${include_root}>)
        target_link_libraries(muster_${name} INTERFACE ${LAYER_USES})
        return()
    endif()
    add_library(muster_${name} STATIC ${sources})
    muster_compile_options(muster_${name})
    muster_unity_build(muster_${name} ${LAYER_APART})
    if(LAYER_OPTIMISATION)
        target_compile_options(muster_${name} PRIVATE $<$<CONFIG:Release>:${LAYER_OPTIMISATION}>)
        # At such a level GCC loses track of which optionals are empty.
        target_compile_options(muster_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
    endif()
    # So that the Python module can link the same libraries.
    set_target_properties(muster_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
    target_compile_options(muster_${name} PRIVATE -fno-semantic-interposition)
    target_include_directories(muster_${name} PUBLIC $<BUILD_INTERFACE:${include_root}>)
    target_link_libraries(muster_${name} PUBLIC ${LAYER_USES} PRIVATE fmt::fmt ${LAYER_LINKS})
endfunction()
