#include "instance_properties.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace muster::fuzz;
    const auto instance = unless_refused([&] { return muster::parse_instance(as_text(data, size)); });
    if (instance) check_accepted(*instance);
    return 0;
}
