#include "muster/engine/codec.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

namespace muster {

const std::string& WordReader::word() {
    if (at_end()) throw NoStoredForm();
    return words_[next_++];
}

double WordReader::number() {
    const std::string& text = word();
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) throw NoStoredForm();
    return value;
}

int WordReader::whole(int least, int most) {
    const double value = number();
    if (value != std::floor(value) || value < least || value > most) throw NoStoredForm();
    return static_cast<int>(value);
}

std::string number_word(double number) { return fmt::format("{}", number + 0.0); }

}  // namespace muster
