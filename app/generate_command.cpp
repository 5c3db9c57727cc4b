#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <memory>

#include "muster/app/commands.hpp"
#include "muster/instances/generator.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/solver/values.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

struct Size {
    std::string_view flag, help;
    int Recipe::*member;
};

constexpr std::array<Size, 10> sizes = {{
    {"--nodes", "Nodes; arcs grow in proportion unless --arcs is given", &Recipe::nodes},
    {"--arcs", "Directed arcs", &Recipe::arcs},
    {"--destinations", "Terminals at which components end", &Recipe::destinations},
    {"--transfer-points", "Transfer nodes, joined by rail and sea", &Recipe::transfer_points},
    {"--components", "Components", &Recipe::components},
    {"--items", "Items of each component", &Recipe::items},
    {"--horizon", "Periods", &Recipe::horizon},
    {"--window", "Periods in which a component may arrive", &Recipe::window},
    {"--trip", "Periods that a loaded trip by road takes, on average", &Recipe::trip},
    {"--refine", "Split each period into this many", &Recipe::refinement},
}};

/// What is not given comes from the chosen problem.
struct GenerateArguments {
    std::optional<int> problem, long_trips, hard, large;
    std::optional<std::uint64_t> seed;
    std::optional<double> capacity;
    std::map<std::string_view, std::optional<int>> sizes;
    std::optional<std::string> shape;
    std::string name, out;
};

template <class Number>
Flag optional_flag(std::string_view name, std::string_view help, std::optional<Number>& target) {
    const auto read = [name, &target](const std::string& text) {
        const char* const end = text.data() + text.size();
        const auto [stop, error] = std::from_chars(text.data(), end, target.emplace());
        if (error == std::errc() && stop == end) return;
        throw InputError(fmt::format("{}: expected a {}number in range, found {}", name,
                                     std::is_integral_v<Number> ? "whole " : "", in_quotes(text)));
    };
    return {std::string(name), std::string(help), FlagReader{read, std::is_integral_v<Number> ? "N" : "X"}};
}

Recipe recipe_of(const GenerateArguments& arguments) {
    if (arguments.problem && arguments.hard) throw InputError("give --problem or --hard, not both");
    if (std::ranges::count(std::array{arguments.problem, arguments.long_trips, arguments.hard, arguments.large},
                           std::optional<int>()) < 3)
        throw InputError("give only one of --problem, --long, --hard and --large");
    const Recipe base = arguments.large        ? large_recipe(*arguments.large)
                        : arguments.hard       ? hard_recipe(*arguments.hard)
                        : arguments.long_trips ? long_recipe(*arguments.long_trips)
                                               : paper_recipe(arguments.problem.value_or(1));
    Recipe recipe = base;
    // Whatever differs shows in the name, so that results cannot be taken for those of the shipped instance.
    for (const Size& size : sizes) {
        recipe.*size.member = arguments.sizes.at(size.flag).value_or(base.*size.member);
        if (recipe.*size.member != base.*size.member)
            recipe.name += fmt::format("{}{}", size.flag.substr(1), recipe.*size.member);
    }
    if (!arguments.sizes.at("--arcs"))
        recipe.arcs = static_cast<int>(std::int64_t{base.arcs} * recipe.nodes / base.nodes);
    recipe.capacity = arguments.capacity.value_or(base.capacity);
    if (recipe.capacity != base.capacity) recipe.name += fmt::format("-capacity{}", recipe.capacity);
    recipe.seed = arguments.seed.value_or(base.seed);
    if (recipe.seed != base.seed) recipe.name += fmt::format("-seed{}", recipe.seed);
    if (!arguments.name.empty()) recipe.name = arguments.name;
    return recipe;
}

OperationRecipe operation_recipe_of(const GenerateArguments& arguments, const std::string& shape) {
    if (arguments.problem || arguments.long_trips || arguments.hard || arguments.large)
        throw InputError("--shape does not go with --problem, --long, --hard or --large");
    for (const auto& [flag, value] : arguments.sizes) {
        if (value && flag != "--components" && flag != "--horizon")
            throw InputError(fmt::format("{} does not go with --shape, which has a map and convoys of its own", flag));
    }
    const OperationRecipe usual;
    return {.shape = shape,
            .components = arguments.sizes.at("--components").value_or(usual.components),
            .seed = arguments.seed.value_or(usual.seed),
            .horizon = arguments.sizes.at("--horizon").value_or(usual.horizon),
            .capacity = arguments.capacity,
            .name = arguments.name};
}

Instance generated(const GenerateArguments& arguments) {
    return arguments.shape ? generate_operation(operation_recipe_of(arguments, *arguments.shape))
                           : generate(recipe_of(arguments));
}

}  // namespace

Command generate_command(const Application& /*application*/) {
    const auto arguments = std::make_shared<GenerateArguments>();
    std::vector<Flag> flags = {
        optional_flag("--problem", "Start from this row of the paper's Table 3, 1 to 15 (default 1)",
                      arguments->problem),
        optional_flag("--long", "The same, with trips that fill the horizon", arguments->long_trips),
        optional_flag("--hard", "Start from this member of the hard set, 1 to 12", arguments->hard),
        optional_flag("--large", "Start from this member of the large set, 1 to 8", arguments->large),
        {"--shape", "Make an operation in which convoys share ships, trains and aircraft",
         FlagReader{[arguments](const std::string& text) {
                        arguments->shape = read_choice("--shape", text, operation_shapes());
                    },
                    joined(operation_shapes(), "|")}},
        optional_flag("--seed", "Of the random numbers (default 1, which gives the shipped files)", arguments->seed),
        {"--out", "A JSON file if it ends in .json, else a folder of CSV tables; left out, standard output",
         &arguments->out},
        {"--name", "The instance's name", &arguments->name},
    };
    for (const Size& size : sizes) flags.push_back(optional_flag(size.flag, size.help, arguments->sizes[size.flag]));
    flags.push_back(optional_flag("--capacity", "Of the stops: 1 is ample, 0 the least with which a plan is known",
                                  arguments->capacity));
    return {
        .name = "generate",
        .summary =
            "Make an instance: one of the paper's sizes, one of the hard or large set, or an operation of any size",
        .examples = {"muster generate --problem 7 --seed 2 --out p07-seed2.json",
                     "muster generate --hard 3 --out h03.json",
                     "muster generate --problem 15 --components 40 --out large.json",
                     "muster generate --shape islands --components 40 --seed 2 --out islands.json"},
        .flags = flags,
        .run =
            [arguments] {
                const Instance instance = generated(*arguments);
                if (arguments->out.empty()) {
                    fmt::print("{}", to_json(instance));
                } else {
                    write_instance(arguments->out, instance);
                }
                return exit_ran;
            },
    };
}

}  // namespace muster
