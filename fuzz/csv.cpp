#include <algorithm>

#include "instance_properties.hpp"

/// The input is a folder's tables in the order of table_names, with a form feed after each.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace muster::fuzz;
    std::string_view rest = as_text(data, size);
    muster::io::Tables tables;
    for (const std::string_view name : muster::io::table_names) {
        if (rest.empty()) break;
        const std::string_view table = rest.substr(0, rest.find('\f'));
        tables[std::string(name)] = {std::string(name), std::string(table)};
        rest.remove_prefix(std::min(rest.size(), table.size() + 1));
    }
    const auto instance = unless_refused([&] { return muster::io::from_tables(tables, "folder"); });
    if (instance) check_accepted(*instance);
    return 0;
}
