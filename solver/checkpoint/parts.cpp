#include "muster/solver/checkpoint/parts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/support/error.hpp"

namespace muster {
namespace {

/// The files of one split.
struct Gathering {
    const Checkpoint* whole = nullptr;
    std::vector<const Checkpoint*> parts;  ///< Null where one is missing.
    std::vector<std::string> warnings;
};

Gathering gather(const std::vector<Checkpoint>& files) {
    const Checkpoint& sample = *std::ranges::max_element(files, {}, [](const auto& file) { return file.parts.size(); });
    if (sample.parts.empty()) return {&sample, {}, {}};
    const Checkpoint::Part& split = sample.parts.back();
    Gathering found{nullptr, std::vector<const Checkpoint*>(split.count), {}};
    for (const Checkpoint& file : files) {
        if (file.checksum == split.whole) {
            found.whole = &file;
            continue;
        }
        if (file.parts.empty() || file.parts.back().whole != split.whole || file.parts.back().count != split.count) {
            throw InputError(fmt::format("{}: this is neither a part of the same split as {}, nor what was split",
                                         file.source, sample.source));
        }
        const int number = file.parts.back().number;
        const Checkpoint*& known = found.parts[number - 1];
        if (known != nullptr)
            found.warnings.push_back(fmt::format("part {} is given again in {}, and counts once", number, file.source));
        if (known == nullptr || known->search.totals.ticks < file.search.totals.ticks) known = &file;
    }
    return found;
}

void add_part(const Checkpoint& part, SavedSearch& all) {
    const SavedSearch& search = part.search;
    all.tree.graft(search.tree, search.tree.open_links());
    all.closed_bound = std::min(all.closed_bound, search.closed_bound);
    for (const auto& [name, member] : search_totals)
        all.totals.*member += search.totals.*member - part.parts.back().before.*member;
}

}  // namespace

Checkpoint part_of(const Checkpoint& whole, int number, int count) {
    const SavedTree& tree = whole.search.tree;
    const std::vector<int> open = tree.open_links();
    std::vector<int> own;
    double elsewhere = infinity;
    for (int rank = 0; rank < std::ssize(open); ++rank) {
        const std::optional<SavedTree::Opening>& opening = tree.links()[open[rank]].open;
        if (rank % count == number - 1) {
            own.push_back(open[rank]);
        } else if (opening) {
            elsewhere = std::min(elsewhere, opening->bound);
        }
    }
    Checkpoint part = whole;
    part.checksum.clear();
    part.search.tree = {};
    part.search.tree.graft(tree, own);
    part.parts.push_back({whole.checksum, number, count, elsewhere, whole.search.totals});
    return part;
}

Merger merge(const std::vector<Checkpoint>& files) {
    if (files.empty()) throw InputError("there is nothing to merge");
    Gathering found = gather(files);
    if (found.parts.empty()) {
        for (const Checkpoint& file : files) {
            if (file.checksum != found.whole->checksum) throw InputError(file.source + ": this is no part of a split");
        }
        return {*found.whole, {}};
    }
    // What was learned is taken from the part that has done most.
    const auto ticks = [](const Checkpoint* part) { return part != nullptr ? part->search.totals.ticks : -1; };
    Checkpoint all = **std::ranges::max_element(found.parts, {}, ticks);
    SavedSearch& search = all.search;
    search.tree = {};
    search.totals = all.parts.back().before;
    all.parts.pop_back();
    const int count = static_cast<int>(found.parts.size());
    for (int number = 1; number <= count; ++number) {
        if (const Checkpoint* part = found.parts[number - 1]) {
            add_part(*part, search);
            continue;
        }
        const std::string missing = fmt::format("part {} of {} is missing", number, count);
        if (found.whole == nullptr)
            throw InputError(missing + "; name the checkpoint that was split too, and it is taken from there");
        found.warnings.push_back(missing + ", so its tree nodes stay open");
        add_part(part_of(*found.whole, number, count), search);
    }
    search.tree = search.tree.trimmed();
    for (const Checkpoint& file : files) {
        if (file.objective() < all.objective()) all.plan = file.plan;
        search.bound = std::max(search.bound, file.search.bound);
        all.gap = std::max(all.gap, file.gap);
        all.absolute_gap = std::max(all.absolute_gap, file.absolute_gap);
    }
    search.bound = std::max(search.bound, std::min({search.tree.least_bound(), search.closed_bound, all.elsewhere()}));
    search.bound = std::min(search.bound, all.objective());
    return {std::move(all), std::move(found.warnings)};
}

}  // namespace muster
