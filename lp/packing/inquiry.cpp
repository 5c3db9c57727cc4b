#include "muster/lp/packing/inquiry.hpp"

#include <iterator>
#include <utility>

#include "muster/lp/packing/packed.hpp"
#include "muster/lp/packing/summed.hpp"

namespace muster::packing {
namespace {

class FewestInquiry final : public Inquiry {
public:
    FewestInquiry(Question question, bool packed) : question_(std::move(question)), packed_(packed) {}

private:
    Answer first_try() override { return packed_ ? fewest_packed(question_) : fewest_summed(question_); }

    std::int64_t go_on(Answer& answer) override {
        if (!packed_ || answer.settled(question_)) return 0;
        const std::int64_t before = packer_ ? packer_->answer().ticks : 0;
        if (!packer_) packer_.emplace(question_, Answer{answer.least, answer.fill});
        packer_->advance(question_.tuning.slice_ticks);
        answer.least = packer_->answer().least;
        answer.fill = packer_->answer().fill;
        const std::int64_t ticks = packer_->answer().ticks - before;
        if (answer.settled(question_)) packer_.reset();
        return ticks;
    }

    Question question_;
    bool packed_;
    std::optional<Packer> packer_;
};

class JointInquiry final : public Inquiry {
public:
    JointInquiry(const Cargo& cargo, const Travel& travel, const PackingTuning& tuning)
        : cargo_(cargo), completion_(std::in_place, cargo, travel), slice_ticks_(tuning.slice_ticks) {}

private:
    Answer first_try() override {
        Answer answer;
        answer.ticks = complete(answer, slice_ticks_ / 10);
        return answer;
    }

    std::int64_t go_on(Answer& answer) override { return complete(answer, slice_ticks_); }

    std::int64_t complete(Answer& answer, std::int64_t ticks) {
        if (!completion_) return 0;
        ticks = completion_->advance(ticks);
        if (completion_->found()) answer.fill = packed_fill(cargo_, completion_->bins());
        if (completion_->exhausted()) answer.least = infinity;
        if (answer.fill || answer.least == infinity) completion_.reset();
        return ticks;
    }

    const Cargo& cargo_;
    std::optional<BinCompletion> completion_;
    std::int64_t slice_ticks_;
};

bool differ(const Answer& one, const Answer& other) {
    if (one.least != other.least || one.fill.has_value() != other.fill.has_value()) return true;
    return one.fill && one.fill->vehicles != other.fill->vehicles;
}

}  // namespace

const Answer& Inquiry::after(int slices) {
    const std::scoped_lock lock(mutex_);
    if (answers_.empty()) answers_.emplace(0, first_try());
    while (std::ssize(slice_ticks_) < slices) {
        Answer answer = answers_.rbegin()->second;
        slice_ticks_.push_back(go_on(answer));
        if (differ(answer, answers_.rbegin()->second)) answers_.emplace(slice_ticks_.size(), std::move(answer));
    }
    return std::prev(answers_.upper_bound(slices))->second;
}

std::int64_t Inquiry::persist(Efforts& efforts) {
    const int slices = efforts.add_slice(*this);
    after(slices);
    const std::scoped_lock lock(mutex_);
    return slice_ticks_[slices - 1];
}

std::unique_ptr<Inquiry> ask_fewest(Question question, bool packed) {
    return std::make_unique<FewestInquiry>(std::move(question), packed);
}

std::unique_ptr<Inquiry> ask_jointly(const Cargo& cargo, const Travel& travel, const PackingTuning& tuning) {
    return std::make_unique<JointInquiry>(cargo, travel, tuning);
}

}  // namespace muster::packing
