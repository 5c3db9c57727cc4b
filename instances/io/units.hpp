#pragma once

#include <map>
#include <string>
#include <string_view>

#include "muster/instances/io/faults.hpp"
#include "muster/instances/io/unit_words.hpp"
#include "muster/support/text.hpp"

namespace muster::io {

/// Whether a field is a cost.
bool is_money(std::string_view field);

/// Units are the user's and are never converted. So all columns that measure the same thing must name the same unit,
/// and a rate must be per the thing that the model takes it to be.
class Units {
public:
    Units(Faults& faults, const Decoding& decoding) : faults_(faults), decoding_(decoding) {}

    /// Notes what a header's remark or a cell says of a field's unit. A contradiction is a fault, or a warning if it
    /// rests on a unit that is unknown or not `firm`.
    void note(std::string_view table, std::string_view field, std::string_view remark, const Place& place,
              bool firm = true);
    /// The unit of `weight`, `time` and so on. Empty if no column has named one.
    [[nodiscard]] std::string of(const std::string& quantity) const;

private:
    struct Measure;
    struct Use {
        std::string unit;
        Place place;
        bool firm = true;
    };

    static Measure measure_of(std::string_view table, std::string_view field);
    void note_amount(const Measure& measure, const Term& amount, const Place& place, bool firm);
    void note_divisor(const Measure& measure, const Term& divisor, const Place& place);
    [[nodiscard]] bool is_in_use(const std::string& quantity, const std::string& unit) const;
    void agree(const std::string& quantity, const Use& use);

    Faults& faults_;
    const Decoding& decoding_;
    std::map<std::string, Use> first_uses_;
};

}  // namespace muster::io
