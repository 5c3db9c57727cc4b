#include "muster/lp/mip/mip_codec.hpp"

#include <array>
#include <unordered_map>

namespace muster::mip {
namespace {

/// By the type of the decision.
constexpr std::array<std::string_view, 2> bound_verbs{"at_most", "at_least"};

class ColumnCodec final : public DecisionCodec {
public:
    ColumnCodec(const Relaxation& relaxation, const MixedProgram& program)
        : relaxation_(relaxation), names_(program.column_names) {
        for (int column = 0; column < std::ssize(names_); ++column) columns_.emplace(names_[column], column);
    }

    [[nodiscard]] std::string kind() const override { return relaxation_.name(); }

    [[nodiscard]] StoredDecision store(const Decision& decision) const override {
        if (decision.type >= std::ssize(bound_verbs) || decision.first >= std::ssize(names_)) throw NoStoredForm();
        return {std::string(bound_verbs[decision.type]), names_[decision.first], number_word(decision.value)};
    }

    [[nodiscard]] Decision load(WordReader& words) const override {
        const int type = words.position_in(bound_verbs);
        const auto column = columns_.find(words.word());
        if (column == columns_.end()) throw NoStoredForm();
        return {type, column->second, 0, words.number()};
    }

    /// The root's cuts are not stored, so it is solved again.
    [[nodiscard]] std::shared_ptr<const Relaxation> successor(std::string_view /*kind*/, std::span<const Decision> path,
                                                              const StopToken& stop_token) const override {
        NodeRequest request;
        request.path = path;
        request.stop_token = stop_token;
        return relaxation_.bound(request)->result.successor;
    }

private:
    const Relaxation& relaxation_;
    const std::vector<std::string>& names_;
    std::unordered_map<std::string_view, int> columns_;
};

}  // namespace

std::shared_ptr<const DecisionCodec> make_codec(const Relaxation& relaxation, const MixedProgram& program) {
    return std::make_shared<ColumnCodec>(relaxation, program);
}

}  // namespace muster::mip
