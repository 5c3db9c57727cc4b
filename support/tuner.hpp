#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace muster {

/// A number that was chosen by experiment. It changes how fast an answer comes, never whether it is right.
struct TuningValue {
    std::string name, help;
    double usual = 0, least = 0, most = 0;
    bool whole = false;
};

/// Fills in a subject's tuning values, so that each is declared in one line and `--set` can change it:
///
///     struct TourTuning {
///         Tuner tune{};
///         int plain_rounds = tune("tours.plain-rounds", 8, 0, 1000, "Rounds of pricing before smoothing begins");
///     };
///
/// `TourTuning{}` has the usual values, and `TourTuning{tuner}` those of a solve.
class Tuner {
public:
    using Changes = std::map<std::string, double, std::less<>>;

    Tuner() = default;
    explicit Tuner(Changes changes) : changes_(std::make_shared<const Changes>(std::move(changes))) {}
    /// Notes each value that it is asked for in `list`.
    explicit Tuner(std::vector<TuningValue>& list) : list_(&list) {}

    template <class Number>
    Number operator()(std::string_view name, Number usual, std::type_identity_t<Number> least,
                      std::type_identity_t<Number> most, std::string_view help) const {
        if (list_ != nullptr) {
            list_->push_back({std::string(name), std::string(help), static_cast<double>(usual),
                              static_cast<double>(least), static_cast<double>(most), std::is_integral_v<Number>});
        }
        if (!changes_) return usual;
        const auto change = changes_->find(name);
        return change == changes_->end() ? usual : static_cast<Number>(change->second);
    }

private:
    std::shared_ptr<const Changes> changes_;
    std::vector<TuningValue>* list_ = nullptr;
};

}  // namespace muster
