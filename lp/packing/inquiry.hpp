#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>

#include "muster/lp/packing/loader.hpp"

namespace muster::packing {

/// The work on one question: a first try, and then slices. It keeps the answer as it stood after each, so that what a
/// caller sees does not depend on who else has asked. Safe from any thread.
class Inquiry {
public:
    virtual ~Inquiry() = default;

    /// Does the work that nobody has done yet. The ticks are those of the first try.
    const Answer& after(int slices);
    /// Adds a slice to the efforts. Returns its ticks, whoever did the work.
    std::int64_t persist(Efforts& efforts);

private:
    virtual Answer first_try() = 0;
    /// Changes the answer by one slice of work, and returns its ticks.
    virtual std::int64_t go_on(Answer& answer) = 0;

    std::mutex mutex_;
    std::map<int, Answer> answers_;  ///< After each slice that changed it.
    std::vector<std::int64_t> slice_ticks_;
};

/// The question's cargo must outlive it. Only packed vehicles gain from slices.
std::unique_ptr<Inquiry> ask_fewest(Question question, bool packed);

/// Its answer gets a fill, or a `least` of infinity. The cargo and the travel must outlive it.
std::unique_ptr<Inquiry> ask_jointly(const Cargo& cargo, const Travel& travel, const PackingTuning& tuning);

}  // namespace muster::packing
