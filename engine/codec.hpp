#pragma once

#include <algorithm>
#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "muster/engine/relaxation.hpp"

namespace muster {

/// A decision in the problem's own terms: a verb, then ids and numbers, as in `visit`, `g1`, `T2`.
using StoredDecision = std::vector<std::string>;

/// A decision has no stored form, or a stored one means nothing to this relaxation. That is no error: the search keeps
/// the nearest ancestor that has a form, and searches its subtree again.
struct NoStoredForm : std::exception {};

/// Hands out the words of a stored decision in order. Each getter throws NoStoredForm if the next word does not suit.
class WordReader {
public:
    explicit WordReader(const StoredDecision& words) : words_(words) {}

    const std::string& word();
    double number();
    int whole(int least, int most);
    /// The position of the first element of `range` whose name, by `name_of`, is the next word.
    template <class Range, class Name = std::identity>
    int position_in(const Range& range, Name name_of = {}) {
        const auto found = std::ranges::find(range, word(), name_of);
        if (found == range.end()) throw NoStoredForm();
        return static_cast<int>(found - range.begin());
    }
    [[nodiscard]] bool at_end() const { return next_ == words_.size(); }

private:
    const StoredDecision& words_;
    std::size_t next_ = 0;
};

/// The shortest word from which WordReader::number() gets this number back exactly.
std::string number_word(double number);

/// Translates one relaxation's decisions for checkpoints. Later releases read those, so a form never changes its
/// meaning. A codec must not outlive its relaxation.
class DecisionCodec {
public:
    virtual ~DecisionCodec() = default;

    /// Names the relaxation to successor(). Stored decisions are read only by a codec of the kind that wrote them.
    [[nodiscard]] virtual std::string kind() const = 0;

    /// These two throw NoStoredForm. A decision is stored only if load() gives it back exactly.
    [[nodiscard]] virtual StoredDecision store(const Decision& /*decision*/) const { throw NoStoredForm(); }
    [[nodiscard]] virtual Decision load(WordReader& /*words*/) const { throw NoStoredForm(); }

    /// Makes again the relaxation of that kind to which the tree node at `path` was handed on. Null if it cannot.
    [[nodiscard]] virtual std::shared_ptr<const Relaxation> successor(std::string_view /*kind*/,
                                                                      std::span<const Decision> /*path*/,
                                                                      const StopToken& /*stop_token*/) const {
        return nullptr;
    }
};

}  // namespace muster
