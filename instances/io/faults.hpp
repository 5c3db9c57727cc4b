#pragma once

#include <cstddef>
#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "muster/support/text.hpp"

namespace muster::io {

/// Where in an instance something is: `arcs[3].per_asset.truck.time`.
class Path {
public:
    /// A member of an object, or with an index, an element of a list.
    struct Step {
        std::string key;
        int index = -1;
    };

    [[nodiscard]] Path operator/(std::string_view key) const;
    [[nodiscard]] Path operator[](std::size_t index) const;
    [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
    /// Without the first `skipped` steps.
    [[nodiscard]] std::string text(std::size_t skipped = 0) const;

private:
    std::vector<Step> steps_;
};

/// A place as the user knows it.
struct Place {
    std::string file;
    int line = 0;  ///< 0 for none.
    std::string field{};
};

/// Tells the user of something that does not stop the reading.
void warn(const Decoding& decoding, const Place& place, const std::string& cause);

/// Gathers the faults of one instance, so that the user gets them all at once.
class Faults {
public:
    using Locator = std::function<Place(const Path&)>;

    explicit Faults(Locator locate) : locate_(std::move(locate)) {}

    /// Does nothing if the path, or what holds it, is already at fault: the second fault would be an echo of the first.
    void add(const Path& path, const std::string& cause);
    void add(const Path& path, const Place& place, const std::string& cause);
    void add(const Place& place, const std::string& cause);
    /// A name that is not among the `known` ones. `what` is "node", "field" and so on.
    void add_unknown(const Path& path, std::string_view what, std::string_view name,
                     const std::vector<std::string_view>& known);
    [[nodiscard]] bool at_fault(const Path& path) const;

    /// Throws InputError with the faults in the order of their lines, if there are any.
    void throw_if_any() const;

private:
    struct Fault {
        Place place;
        std::string cause;
    };

    Locator locate_;
    std::vector<Fault> faults_;
    std::set<std::string> faulty_paths_;
};

}  // namespace muster::io
