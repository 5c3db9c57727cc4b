#pragma once

#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "muster/bench/record.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster::bench::testing {

using Words = std::vector<std::string>;

inline constexpr const char* small_instance = "tests/data/small/small002.json";

inline bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

inline std::string text_of(const std::filesystem::path& file) { return read_file(file, 1U << 26U); }

/// The message of the InputError that the action throws.
template <class Action>
std::string refusal(Action action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "nothing was refused";
}

/// A run that proved a cost of 100.
inline Record solved(const std::string& instance, const std::string& configuration, double seconds,
                     std::int64_t nodes = 1) {
    Record record;
    record.id = {instance, {}, configuration, 0};
    record.time_limit = 10;
    record.result.status = Plan::Status::optimal;
    record.result.objective = record.result.bound = 100;
    record.result.gap = 0;
    record.result.seconds = seconds;
    record.result.nodes = nodes;
    return record;
}

/// A run that reached its time limit with a cost of 110 and a bound of 90.
inline Record timed_out(const std::string& instance, const std::string& configuration, double limit = 10) {
    Record record = solved(instance, configuration, limit + 0.5, 1'000'000);
    record.time_limit = limit;
    record.result.status = Plan::Status::feasible;
    record.result.stop = Plan::StopReason::time_limit;
    record.result.objective = 110;
    record.result.bound = 90;
    return record;
}

inline Record as_peer(Record record) {
    record.peer = true;
    record.stamp.program = record.id.configuration + " 1.0";
    return record;
}

inline void write_script(const std::filesystem::path& file, const std::string& body) {
    write_file(file, "#!/bin/sh\n" + body + "\n");
    std::filesystem::permissions(file, std::filesystem::perms::owner_all);
}

/// The built program.
inline std::string program() {
    const char* const path = std::getenv("MUSTER");
    return std::filesystem::absolute(path != nullptr ? path : "build/muster");
}

/// Runs a shell script in the scratch folder, with `$muster` for the program and the folder first on PATH. The
/// folder holds two small instances, `one.json` and `two.json`.
inline ProcessResult shell(const Scratch& scratch, const std::string& script) {
    const auto keep = std::filesystem::copy_options::skip_existing;
    std::filesystem::copy_file(small_instance, scratch / "one.json", keep);
    std::filesystem::copy_file("tests/data/small/small038.json", scratch / "two.json", keep);
    return run_process(
        {"/bin/sh", "-c", R"(muster="$0"; cd "$1"; PATH="$1:$PATH"; )" + script, program(), scratch / ""},
        scratch / "output", 120);
}

}  // namespace muster::bench::testing
