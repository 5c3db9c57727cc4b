#pragma once

#include <string>
#include <vector>

#include "muster/solver/checkpoint/checkpoint.hpp"

namespace muster {

/// Part `number` of `count`, counted from 1, of a checkpoint that was read from a file. The open nodes are dealt out in
/// turn, by rising bound. merge() relies on that rule to make a lost part again, so it belongs to the format.
Checkpoint part_of(const Checkpoint& whole, int number, int count);

struct Merger {
    Checkpoint whole;
    std::vector<std::string> warnings;
};

/// Joins the parts of one split, in any order. Of a part that is there twice, the one with more work counts. One that
/// is missing is made again from the checkpoint that was split, if that is among the files. Throws InputError if it is
/// not, or if a file belongs to another split.
Merger merge(const std::vector<Checkpoint>& files);

}  // namespace muster
