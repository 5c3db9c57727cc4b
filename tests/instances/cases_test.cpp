#include <doctest/doctest.h>

#include <filesystem>

#include "muster/instances/instance_file.hpp"
#include "muster/instances/random_instance.hpp"

using namespace muster;

TEST_CASE("every reference case loads, expands and survives being written") {
    for (const char* folder : {"tests/data/small", "tests/data/large"}) {
        for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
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
