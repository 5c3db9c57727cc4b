#include "muster/bench/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <sstream>

#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

/// Relative. LP solutions are feasible to about 1e-7, so two exact runs may differ by this much.
constexpr double run_tolerance = 1e-6;
constexpr std::size_t max_solu_bytes = 64U << 20U;

/// All that is said about one case.
struct Dossier {
    double sense = 1;            ///< -1 for a maximisation, so that `sense * value` is always minimised.
    bool was_run = false;        ///< If not, the sense is not known.
    bool delay_is_open = false;  ///< A plan with less delay than the runs' may exist.
    std::vector<Claim> claims;

    /// The best solution, or the tightest bound.
    [[nodiscard]] const Claim* best(Claim::Kind kind) const {
        const double direction = kind == Claim::Kind::solution ? sense : -sense;
        const Claim* found = nullptr;
        for (const Claim& claim : claims) {
            if (claim.kind != kind) continue;
            if (found == nullptr || std::isnan(found->value) || direction * claim.value < direction * found->value) {
                found = &claim;
            }
        }
        return found;
    }

    /// By how much the solution is better than the bound, in tolerances.
    [[nodiscard]] double excess(const Claim& bound, const Claim& solution) const {
        const double tolerance = bound.rounded || solution.rounded ? rounded_tolerance : run_tolerance;
        return sense * (bound.value - solution.value) / (tolerance * std::max(1.0, std::abs(solution.value)));
    }
};

/// Whether its bound and status speak only of the plans that keep to an earlier one.
bool is_restricted(const Plan& result) {
    return std::ranges::any_of(result.options.settings, [](const auto& setting) {
        return (setting.first == "hold" || setting.first == "now") && setting.second != Plan::Setting("");
    });
}

void add_claims(const Record& record, bool with_others_proofs, std::vector<Claim>& claims) {
    const Plan& result = record.result;
    const bool foreign = record.peer || record.entrant != EntrantKind::none;
    const auto add = [&](Claim::Kind kind, double value) {
        const std::string source = fmt::format("{} (seed {})", record.id.configuration, record.id.seed);
        claims.push_back({record.id.case_name(), kind, value, source, foreign,
                          result.delay ? result.delay->worst : std::nullopt, &record});
    };
    if (result.objective) add(Claim::Kind::solution, *result.objective);
    if ((foreign && !with_others_proofs) || is_restricted(result)) return;
    if (result.status == Plan::Status::infeasible) return add(Claim::Kind::infeasible, 0);
    if (result.bound && has_least_delay(result)) add(Claim::Kind::bound, *result.bound);
    if (result.delay) add(Claim::Kind::delay_bound, result.delay->bound);
}

/// Costs can be compared only among plans of one delay, so this keeps those of the least that any run reached. A file's
/// values are for the least there is, so they stay only if that delay is proved to be it.
void keep_least_delay(Dossier& dossier) {
    std::optional<Period> least;
    for (const Claim& claim : dossier.claims) {
        if (claim.kind == Claim::Kind::solution && claim.delay && (!least || claim.delay < least)) least = claim.delay;
    }
    if (!least) return;
    const Claim* const bound = dossier.best(Claim::Kind::delay_bound);
    dossier.delay_is_open = bound == nullptr || bound->value != *least;
    std::erase_if(dossier.claims, [&](const Claim& claim) {
        if (claim.kind != Claim::Kind::solution && claim.kind != Claim::Kind::bound) return false;
        return claim.run == nullptr ? dossier.delay_is_open : claim.delay != least;
    });
}

std::map<std::string, Dossier> dossiers(const std::vector<Record>& records, const std::vector<Claim>& known,
                                        bool with_others_proofs) {
    std::map<std::string, Dossier> cases;
    for (const Record& record : records) {
        Dossier& dossier = cases[record.id.case_name()];
        dossier.was_run = true;
        dossier.sense = record.maximise ? -1 : 1;
        if (record.failure.empty() || record.entrant != EntrantKind::none)
            add_claims(record, with_others_proofs, dossier.claims);
    }
    for (const Claim& claim : known) cases[claim.case_name].claims.push_back(claim);
    for (auto& [name, dossier] : cases) keep_least_delay(dossier);
    return cases;
}

/// What is wrong with a claim, as the end of a sentence about its source. Empty if no solution refutes it.
std::string refutation(const Dossier& dossier, const Claim& claim, const Claim& solution) {
    const std::string evidence =
        fmt::format("{} has a solution{}", solution.source,
                    std::isnan(solution.value) ? "" : fmt::format(" of {:.10g}", solution.value));
    if (claim.kind == Claim::Kind::infeasible) return "calls it infeasible, but " + evidence;
    if (claim.kind == Claim::Kind::bound && dossier.excess(claim, solution) > 1)
        return fmt::format("claims the bound {:.10g}, but {}", claim.value, evidence);
    if (claim.kind != Claim::Kind::delay_bound) return "";
    const auto sooner = std::ranges::find_if(dossier.claims, [&](const Claim& other) {
        return other.kind == Claim::Kind::solution && other.delay && *other.delay < claim.value;
    });
    if (sooner == dossier.claims.end()) return "";
    return fmt::format("claims that no delay is below {}, but {} has a plan with {}", claim.value, sooner->source,
                       *sooner->delay);
}

std::vector<std::pair<Claim, std::string>> refuted_claims(const std::vector<Record>& records,
                                                          const std::vector<Claim>& known) {
    std::vector<std::pair<Claim, std::string>> found;
    for (const auto& [name, dossier] : dossiers(records, known, true)) {
        const Claim* const solution = dossier.best(Claim::Kind::solution);
        if (solution == nullptr || !dossier.was_run) continue;
        for (const Claim& claim : dossier.claims) {
            if (std::string fault = refutation(dossier, claim, *solution); !fault.empty())
                found.emplace_back(claim, fault);
        }
    }
    return found;
}

/// Takes the last word off the text, as a number.
double take_value(std::string_view& text, const std::string& place) {
    const std::size_t blank = text.find_last_of(" \t");
    const std::string_view word = text.substr(blank + 1);
    double value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (blank == std::string_view::npos || error != std::errc() || end != word.data() + word.size() ||
        !std::isfinite(value)) {
        throw InputError(place + ": expected a name and then a number, but the line ends in " + in_quotes(word));
    }
    text = trim(text.substr(0, blank));
    return value;
}

void read_solu_line(std::string_view line, const std::string& place, std::vector<Claim>& claims) {
    const std::string_view tag = line.substr(0, line.find_first_of(" \t"));
    std::string_view name = trim(line.substr(tag.size()));
    const bool solution = tag == "=opt=" || tag == "=best=", bound = tag == "=opt=" || tag == "=bestdual=";
    if (!solution && !bound && tag != "=inf=" && tag != "=feas=" && tag != "=unkn=" && tag != "=unbd=") {
        throw InputError(fmt::format(
            "{}: {} is not one of =opt=, =best=, =bestdual=, =inf=, =feas=, =unkn=, =unbd=", place, in_quotes(tag)));
    }
    const double value = solution || bound ? take_value(name, place) : std::nan("");
    if (name.empty()) throw InputError(place + ": the name is missing");
    const auto add = [&](Claim::Kind kind) { claims.push_back({std::string(name), kind, value, place, true}); };
    if (solution || tag == "=feas=") add(Claim::Kind::solution);
    if (bound) add(Claim::Kind::bound);
    if (tag == "=inf=") add(Claim::Kind::infeasible);
}

std::string solu_lines(const std::string& name, const Dossier& dossier) {
    if (dossier.best(Claim::Kind::infeasible) != nullptr) return fmt::format("=inf= {}\n", name);
    const Claim* const solution = dossier.best(Claim::Kind::solution);
    const Claim* const bound = dossier.best(Claim::Kind::bound);
    const bool valued = solution != nullptr && !std::isnan(solution->value);
    if (valued && bound != nullptr && std::abs(dossier.excess(*bound, *solution)) <= 1) {
        return fmt::format("=opt= {} {:.12g}\n", name, solution->value);
    }
    std::string lines = valued ? fmt::format("=best= {} {:.12g}\n", name, solution->value)
                               : fmt::format("={}= {}\n", solution != nullptr ? "feas" : "unkn", name);
    if (bound != nullptr) lines += fmt::format("=bestdual= {} {:.12g}\n", name, bound->value);
    return lines;
}

}  // namespace

std::vector<Claim> read_solu(const std::filesystem::path& path) {
    std::istringstream text(decode_text(read_file(path, max_solu_bytes), path.string()));
    std::vector<Claim> claims;
    int number = 0;
    for (std::string line; std::getline(text, line);) {
        ++number;
        for (std::size_t at = line.find('#'); at != std::string::npos; at = line.find('#', at + 1)) {
            // Within a word it is part of a name.
            if (at == 0 || line[at - 1] == ' ' || line[at - 1] == '\t') line.erase(at);
        }
        if (trim(line).empty()) continue;
        read_solu_line(trim(line), fmt::format("{}:{}", path.string(), number), claims);
    }
    return claims;
}

std::vector<std::string> contradictions(const std::vector<Record>& records, const std::vector<Claim>& known) {
    std::vector<std::string> sentences;
    for (const auto& [claim, fault] : refuted_claims(records, known))
        sentences.push_back(fmt::format("{}: {} {}", claim.case_name, claim.source, fault));
    return sentences;
}

void disqualify(std::vector<Record>& records, const std::vector<Claim>& known) {
    for (const auto& [claim, fault] : refuted_claims(records, known)) {
        if (claim.run != nullptr && claim.run->entrant != EntrantKind::none)
            records[static_cast<std::size_t>(claim.run - records.data())].failure = "it " + fault;
    }
}

std::map<std::string, Claim> best_solutions(const std::vector<Record>& records, const std::vector<Claim>& known) {
    std::map<std::string, Claim> best;
    for (const auto& [name, dossier] : dossiers(records, known, false)) {
        const Claim* const solution = dossier.best(Claim::Kind::solution);
        if (solution == nullptr || std::isnan(solution->value)) continue;
        Claim& kept = best[name] = *solution;
        if (const Claim* const bound = dossier.best(Claim::Kind::delay_bound); bound != nullptr && !kept.delay)
            kept.delay = static_cast<Period>(bound->value);
    }
    return best;
}

std::string format_solu(const std::vector<Record>& records, const std::vector<Claim>& known) {
    const std::map<std::string, Dossier> before = dossiers({}, known, false);
    std::string text;
    for (const auto& [name, dossier] : dossiers(records, known, false)) {
        if (!dossier.delay_is_open) {
            text += solu_lines(name, dossier);
        } else {
            text += before.contains(name) ? solu_lines(name, before.at(name)) : fmt::format("=feas= {}\n", name);
        }
    }
    return text;
}

}  // namespace muster::bench
