#include <algorithm>

#include "instance_properties.hpp"
#include "muster/instances/io/workbook.hpp"
#include "muster/instances/io/zip.hpp"

/// The input is a workbook. Since few changes get past an archive's checksums, it may also be the parts of one: each
/// path and each content with a form feed after it.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace muster::fuzz;
    std::string bytes(as_text(data, size));
    if (!bytes.starts_with("PK")) {
        std::string_view rest = bytes;
        const auto next = [&rest] {
            std::string piece(rest.substr(0, rest.find('\f')));
            rest.remove_prefix(std::min(rest.size(), piece.size() + 1));
            return piece;
        };
        std::map<std::string, std::string> parts;
        while (!rest.empty()) {
            const std::string path = next();
            const auto plain = [](char letter) { return letter > ' ' && letter <= '~'; };
            if (path.empty() || path.size() > 100 || !std::all_of(path.begin(), path.end(), plain)) return 0;
            parts[path] = next();
        }
        if (parts.empty()) return 0;
        bytes = muster::io::zipped({parts.begin(), parts.end()});
    }
    const auto instance =
        unless_refused([&] { return muster::io::from_tables(muster::io::read_workbook(bytes, "book"), "book"); });
    if (instance) check_accepted(*instance);
    return 0;
}
