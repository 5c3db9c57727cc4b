#include <doctest/doctest.h>

#include <filesystem>

#include "muster/instances/instance_file.hpp"
#include "muster/instances/random_instance.hpp"

using namespace muster;

TEST_CASE("every reference case loads, expands and survives being written") {
    const std::filesystem::path cases = "../shared/cases";
    if (!std::filesystem::exists(cases)) return;
    for (const char* folder : {"small", "large", "depots"}) {
        for (const auto& file : std::filesystem::directory_iterator(cases / folder)) {
            if (file.path().extension() != ".json") continue;
            INFO(file.path().string());
            const Instance instance = read_instance(file.path());
            CHECK(expand(instance).components.size() == instance.components.size());
            CHECK(parse_instance(to_json(instance)) == instance);
        }
    }
}

TEST_CASE("random instances are valid and survive being written") {
    for (const RandomSize size : {RandomSize::tiny, RandomSize::small, RandomSize::medium}) {
        for (std::uint64_t seed = 0; seed < 300; ++seed) {
            INFO(seed);
            const Instance instance = random_instance(seed, size);
            CHECK(parse_instance(to_json(instance)) == instance);
        }
    }
}
