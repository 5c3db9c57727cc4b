#pragma once

#include <ClpDualRowSteepest.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <CoinIndexedVector.hpp>
#include <algorithm>
#include <vector>

namespace muster::clp {

/// CLP's dual steepest edge, with weights that outlive a solve.
///
/// CLP starts each solve with weights of 1, which are right only for a slack basis. A weight is the squared norm of a
/// row of the basis inverse, so it stays right when bounds change, nonbasic columns go, or basic rows come and go.
class LastingPricing final : public ClpDualRowSteepest {
public:
    /// `known` is by CLP's sequence number, columns first, with 0 for an unknown weight. Empty leaves the start to CLP.
    explicit LastingPricing(const std::vector<float>& known) : known_(&known) {}

    [[nodiscard]] ClpDualRowPivot* clone(bool with_data) const override {
        return with_data ? new LastingPricing(*this) : new LastingPricing(*known_);
    }

    void saveWeights(ClpSimplex* model, int mode) override {
        const bool afresh = weights_ == nullptr || state_ == not_started;
        ClpDualRowSteepest::saveWeights(model, mode);
        if (afresh && state_ == by_row && !known_->empty()) start_from_known();
    }

    /// The weights of the basic variables, in the form of `known`. Empty if CLP has dropped them.
    [[nodiscard]] std::vector<float> weights() const {
        if (weights_ == nullptr || state_ != by_row || model_->pivotVariable() == nullptr) return {};
        std::vector<float> result(model_->numberColumns() + model_->numberRows());
        for (int row = 0; row < model_->numberRows(); ++row) {
            const int basic = model_->pivotVariable()[row];
            if (basic < 0 || basic >= std::ssize(result)) return {};  // A factorisation failed.
            result[basic] = static_cast<float>(std::min(weights_[row], largest_weight));
        }
        return result;
    }

private:
    static constexpr int not_started = -1, by_row = 0;
    static constexpr double largest_weight = 1e30;

    void start_from_known() {
        CoinIndexedVector scratch;
        scratch.reserve(alternateWeights_->capacity());
        for (int row = 0; row < model_->numberRows(); ++row) {
            const float known = (*known_)[model_->pivotVariable()[row]];
            savedWeights_->denseVector()[row] = weights_[row] = known > 0 ? known : exact_weight(row, scratch);
        }
    }

    double exact_weight(int row, CoinIndexedVector& scratch) {
        CoinIndexedVector& inverse_row = *alternateWeights_;
        inverse_row.createOneUnpackedElement(row, 1);
        model_->factorization()->updateColumnTranspose(&scratch, &inverse_row);
        double sum = 0;
        for (int k = 0; k < inverse_row.getNumElements(); ++k) {
            const double entry = inverse_row.denseVector()[inverse_row.getIndices()[k]];
            sum += entry * entry;
        }
        inverse_row.clear();
        return sum > 0 ? sum : 1;
    }

    const std::vector<float>* known_;
};

}  // namespace muster::clp
