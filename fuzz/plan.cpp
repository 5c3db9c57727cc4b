#include "muster/plan/plan_file.hpp"
#include "target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace muster::fuzz;
    const auto plan = unless_refused([&] { return muster::parse_plan(as_text(data, size), "plan"); });
    if (!plan) return 0;
    const std::string text = muster::format_plan(*plan);
    require(muster::format_plan(muster::parse_plan(text, "plan")) == text, "it survives being written");
    return 0;
}
