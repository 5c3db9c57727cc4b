# libFuzzer targets. They compile the readers' sources alone, since instrumenting the whole solver would take minutes.
file(GLOB reader_sources CONFIGURE_DEPENDS ../support/*.cpp ../instances/io/*.cpp)
add_library(muster_fuzz_readers STATIC EXCLUDE_FROM_ALL
    ${reader_sources} ../instances/clock.cpp ../instances/expand.cpp ../instances/instance_file.cpp
    ../plan/json_field.cpp ../plan/plan.cpp ../plan/plan_reader.cpp ../plan/plan_writer.cpp
    ../lp/mip/gzip.cpp ../lp/mip/mixed_program.cpp ../lp/mip/mps.cpp ../lp/mip/mps_fields.cpp)
muster_compile_options(muster_fuzz_readers)
target_include_directories(muster_fuzz_readers PUBLIC $<TARGET_PROPERTY:muster_lp,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(muster_fuzz_readers PUBLIC fmt::fmt nlohmann_json::nlohmann_json PkgConfig::Workbook ZLIB::ZLIB)

add_custom_target(muster_fuzzers)
foreach(reader json csv xlsx plan mps)
    add_executable(fuzz_${reader} EXCLUDE_FROM_ALL ${reader}.cpp)
    muster_compile_options(fuzz_${reader})
    target_link_libraries(fuzz_${reader} PRIVATE muster_fuzz_readers)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
    add_dependencies(muster_fuzzers fuzz_${reader})
endforeach()
