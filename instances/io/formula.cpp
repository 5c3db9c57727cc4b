#include "muster/instances/io/formula.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

#include "muster/instances/io/number_format.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

std::optional<Position> parse_position(std::string_view text) {
    std::string plain = lower_case(text);
    std::erase(plain, '$');
    const std::size_t letters = plain.find_first_not_of("abcdefghijklmnopqrstuvwxyz");
    if (letters == 0 || letters > 3) return std::nullopt;
    Position position;
    for (const char letter : plain.substr(0, letters)) position.column = 26 * position.column + (letter - 'a' + 1);
    --position.column;
    const char* const end = plain.data() + plain.size();
    const bool whole = std::from_chars(plain.data() + letters, end, position.line).ptr == end;
    return whole && position.line > 0 ? std::optional(position) : std::nullopt;
}

/// As in a spreadsheet, what is left of two numbers that agree in 15 digits is 0.
double cancelling_sum(double left, double right) {
    return std::abs(left + right) < 4e-15 * std::abs(left) ? 0 : left + right;
}

/// A parser by recursive descent that calculates as it goes. Once it has failed, its values mean nothing.
class Calculator {
public:
    Calculator(std::string_view formula, const AreaReader& read_area) : rest_(formula), read_area_(read_area) {}

    std::optional<FormulaValue> run() {
        take('=');
        const FormulaValue value = comparison();
        return failed_ || !trim(rest_).empty() ? std::nullopt : std::optional(value);
    }

private:
    /// From the loosest to the tightest. All work from the left, and a sign binds tighter still: -2^2 is 4.
    static constexpr std::array<std::string_view, 3> operators{"+-", "*/", "^"};
    static constexpr int deepest = 16;

    FormulaValue comparison() {
        FormulaValue left = expression();
        const bool below = take('<'), above = take('>'), equal = take('=');
        if (!below && !above && !equal) return left;
        const double difference = cancelling_sum(number(left), -number(expression()));
        return (difference < 0 ? below : difference > 0 ? above : equal) ? "true" : "false";
    }

    FormulaValue expression(std::size_t level = 0) {
        if (level == operators.size()) return operand();
        FormulaValue value = expression(level + 1);
        while (const char sign = take_any(operators.at(level))) {
            const double left = number(value);
            value = number(applied(sign, left, number(expression(level + 1))));
        }
        return value;
    }

    static double applied(char sign, double left, double right) {
        if (sign == '+' || sign == '-') return cancelling_sum(left, sign == '+' ? right : -right);
        if (sign == '*') return left * right;
        if (sign == '/') return right == 0 ? NAN : left / right;
        return left == 0 && right == 0 ? NAN : std::pow(left, right);
    }

    FormulaValue operand() {
        if (++depth_ > deepest) return fail();
        FormulaValue value = take('-') ? FormulaValue(-number(operand())) : take('+') ? operand() : atom();
        while (take('%')) value = number(value) / 100;
        --depth_;
        return value;
    }

    FormulaValue atom() {
        if (take('(')) {
            FormulaValue value = comparison();
            return take(')') ? value : fail();
        }
        if (take('"')) return quoted('"');
        if (const auto cells = reference(false)) return cells->empty() ? FormulaValue(0.0) : cells->front();
        if (rest_.find_first_of("0123456789.") == 0) {
            double value = 0;
            const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
            rest_.remove_prefix(end - rest_.data());
            return error == std::errc() ? value : fail();
        }
        const std::string name = lower_case(word());
        const bool called = take('(');
        if (name == "true" || name == "false") return !called || take(')') ? FormulaValue(name) : fail();
        if (!called) return fail();
        if (name == "if") return choice();
        return name.starts_with("round") ? rounding(name) : call(name);
    }

    FormulaValue choice() {
        const FormulaValue test = comparison();
        const bool holds = test == FormulaValue("true") || (test != FormulaValue("false") && number(test) != 0);
        const FormulaValue first = take(',') ? comparison() : fail();
        const FormulaValue second = take(',') ? comparison() : fail();
        if (!take(')')) fail();
        return holds ? first : second;
    }

    double rounding(const std::string& name) {
        const double value = number(expression());
        const double digits = take(',') ? std::trunc(number(expression())) : fail();
        if (!take(')') || (name != "round" && name != "roundup" && name != "rounddown")) return fail();
        const double power = std::pow(10, std::abs(digits));
        const double scaled = without_noise(digits < 0 ? std::abs(value) / power : std::abs(value) * power);
        const double whole = name == "round"     ? std::round(scaled)
                             : name == "roundup" ? std::ceil(scaled)
                                                 : std::floor(scaled);
        return number(std::copysign(digits < 0 ? whole * power : whole / power, value));
    }

    double call(const std::string& name) {
        const std::vector<double> numbers = arguments();
        if (name != "sum" && name != "product" && name != "min" && name != "max") return fail();
        if (numbers.empty()) return 0;
        if (name == "sum") return number(std::accumulate(numbers.begin(), numbers.end(), 0.0, cancelling_sum));
        if (name == "product") return number(std::accumulate(numbers.begin(), numbers.end(), 1.0, std::multiplies()));
        return name == "min" ? std::ranges::min(numbers) : std::ranges::max(numbers);
    }

    /// An argument that is just a reference gives the numbers among its cells.
    std::vector<double> arguments() {
        std::vector<double> numbers;
        do {
            const std::string_view start = rest_;
            const auto cells = reference(true);
            if (cells && trim(rest_).find_first_of(",)") == 0) {
                for (const FormulaValue& cell : *cells) {
                    if (const double* value = std::get_if<double>(&cell)) numbers.push_back(*value);
                }
            } else if (!failed_) {
                rest_ = start;
                numbers.push_back(number(expression()));
            }
        } while (take(','));
        if (!take(')')) fail();
        return numbers;
    }

    /// Takes nothing unless a reference comes next.
    std::optional<std::vector<FormulaValue>> reference(bool may_be_many) {
        const std::string_view start = rest_;
        std::string sheet = take('\'') ? quoted('\'') : std::string(word());
        const std::string cells = take('!') ? std::string(word()) : std::exchange(sheet, "");
        const std::optional<Area> area = parse_area(cells);
        if (failed_) return std::nullopt;
        // Beyond the last cell of a sheet, it is a name that the workbook defines.
        if (!area || area->last.column >= most_columns || area->last.line > most_lines || rest_.starts_with('(') ||
            (!may_be_many && area->first != area->last)) {
            rest_ = start;
            return std::nullopt;
        }
        auto values = read_area_(sheet, *area);
        if (!values) fail();
        return values;
    }

    std::string_view word() {
        const std::string_view text = rest_.substr(0, rest_.find_first_of("+-*/^%(),!&<>=\"' "));
        rest_.remove_prefix(text.size());
        return text;
    }

    /// The text up to the closing quote. A quote inside it is doubled.
    std::string quoted(char quote) {
        std::string text;
        for (std::size_t end = rest_.find(quote); end != std::string_view::npos; end = rest_.find(quote, 1)) {
            text += rest_.substr(0, end);
            rest_.remove_prefix(end + 1);
            if (!rest_.starts_with(quote)) return text;
        }
        fail();
        return text;
    }

    /// 0 if none of them comes next.
    char take_any(std::string_view wanted) {
        while (rest_.starts_with(' ')) rest_.remove_prefix(1);
        if (rest_.empty() || wanted.find(rest_.front()) == std::string_view::npos) return 0;
        return std::exchange(rest_, rest_.substr(1)).front();
    }

    bool take(char wanted) { return take_any({&wanted, 1}) != 0; }

    double number(const FormulaValue& value) {
        const double* held = std::get_if<double>(&value);
        return held != nullptr && std::isfinite(*held) ? *held : fail();
    }

    double fail() {
        failed_ = true;
        rest_ = {};
        return 0;
    }

    std::string_view rest_;
    const AreaReader& read_area_;
    int depth_ = 0;
    bool failed_ = false;
};

}  // namespace

std::optional<Area> parse_area(std::string_view text) {
    const std::optional<Position> one = parse_position(text.substr(0, text.find(':')));
    const std::optional<Position> other = parse_position(text.substr(text.find(':') + 1));
    if (!one || !other) return std::nullopt;
    return Area{{std::min(one->line, other->line), std::min(one->column, other->column)},
                {std::max(one->line, other->line), std::max(one->column, other->column)}};
}

std::optional<FormulaValue> calculate(std::string_view formula, const AreaReader& read_area) {
    return Calculator(formula, read_area).run();
}

}  // namespace muster::io
