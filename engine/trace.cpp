#include "muster/engine/trace.hpp"

#include <fmt/format.h>

#include <cmath>

namespace muster {
namespace {

std::string json_string(std::string_view text) {
    std::string result = "\"";
    for (const char letter : text) {
        if (letter == '"' || letter == '\\') result += '\\';
        if (static_cast<unsigned char>(letter) < ' ') {
            result += fmt::format("\\u{:04x}", static_cast<int>(letter));
        } else {
            result += letter;
        }
    }
    return result + '"';
}

std::string json_name(std::string_view name) { return name.empty() ? "null" : json_string(name); }

/// In VBC a backslash starts a command, and a line ends one.
std::string vbc_text(std::string text) {
    for (char& letter : text) {
        if (letter == '\\' || static_cast<unsigned char>(letter) < ' ') letter = ' ';
    }
    return text;
}

/// Ticks, read as microseconds.
std::string vbc_time(const Progress& progress) {
    const std::int64_t hundredths = progress.work.ticks / 10'000;
    return fmt::format("{:02}:{:02}:{:02}.{:02}", hundredths / 360'000, hundredths / 6'000 % 60, hundredths / 100 % 60,
                       hundredths % 100);
}

/// From the standard palette of VBCTOOL.
int vbc_colour(const NodeEvent& node) {
    constexpr int inner = 2;
    constexpr int cut_off = 4;
    constexpr int solution = 14;
    constexpr int trouble = 15;
    if (node.fate == NodeFate::failed || node.gave_up) return trouble;
    if (node.fate == NodeFate::solved) return solution;
    return node.fate == NodeFate::pruned || node.fate == NodeFate::infeasible ? cut_off : inner;
}

}  // namespace

Trace::Trace(Format format, double sign)
    : format_(format),
      sign_(sign),
      text_(format == Format::vbc
                ? "#TYPE: COMPLETE TREE\n#TIME: SET\n#BOUNDS: SET\n#INFORMATION: STANDARD\n#NODE_NUMBER: NONE\n"
                : "{\"event\":\"start\",\"format\":\"muster-trace/1\"}\n") {}

std::string Trace::number(double value) const {
    if (!std::isfinite(value)) return format_ == Format::vbc ? "none" : "null";
    return fmt::format("{}", value == 0 ? 0 : sign_ * value);
}

void Trace::on_progress(const Progress& progress) {
    const bool moved = progress.bound != last_.bound;
    last_ = progress;
    if (!moved) return;
    if (format_ == Format::json_lines) {
        text_ += fmt::format(R"({{"event":"bound","bound":{},"objective":{},"nodes":{},"open":{},"ticks":{}}})"
                             "\n",
                             number(progress.bound), number(progress.objective), progress.nodes, progress.open_nodes,
                             progress.work.ticks);
    } else if (std::isfinite(progress.bound)) {
        text_ += fmt::format("{} {} {}\n", vbc_time(progress), sign_ > 0 ? 'L' : 'U', number(progress.bound));
    }
}

void Trace::on_incumbent(const Solution& solution, const Progress& progress) {
    last_.work = progress.work;
    if (format_ == Format::json_lines) {
        text_ +=
            fmt::format(R"({{"event":"incumbent","objective":{},"source":{},"nodes":{},"ticks":{}}})"
                        "\n",
                        number(solution.objective), json_string(solution.source), progress.nodes, progress.work.ticks);
    } else {
        text_ += fmt::format("{} {} {}\n", vbc_time(progress), sign_ > 0 ? 'U' : 'L', number(solution.objective));
    }
}

void Trace::on_node(const NodeEvent& node) {
    if (format_ == Format::vbc) {
        const std::int64_t id = vbc_ids_.emplace(node.id, std::ssize(vbc_ids_)).first->second;
        text_ += fmt::format("{0} N {1} {2} {3}\n{0} I {2} \\i{4}\\i{5}, bound {6}\n", vbc_time(last_),
                             vbc_ids_[node.parent], id, vbc_colour(node), vbc_text(node.decision), to_string(node.fate),
                             number(node.bound));
        return;
    }
    const bool was_split = node.fate == NodeFate::branched || node.fate == NodeFate::tightened;
    text_ +=
        fmt::format(R"({{"event":"node","id":{},"parent":{},"depth":{},"relaxation":{},"decision":{},"fate":"{}",)"
                    R"("split":{},"bound":{},"lp_iterations":{},"stage":{},"flaw":{},"gave_up":{}}})"
                    "\n",
                    node.id, node.parent, node.depth, json_string(node.relaxation), json_string(node.decision),
                    to_string(node.fate), was_split ? json_string(to_string(node.split)) : "null", number(node.bound),
                    node.work.lp_iterations, json_name(node.stage), json_name(node.flaw), node.gave_up);
}

}  // namespace muster
