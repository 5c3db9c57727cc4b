
#include <algorithm>
#include <memory>

#include "muster/app/commands.hpp"
#include "muster/lp/dpm/exchange.hpp"
#include "muster/lp/legs/compact_model.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster {
namespace {

struct ExportArguments {
    std::string instance, model = "dpm", out;
    Variant variant;
};

int run_export(const ExportArguments& arguments, const Application& application) {
    const Instance instance = application.instance(arguments.instance);
    require_writable(arguments.out);
    const PaperModel model = arguments.model == "rel" ? PaperModel::rel : PaperModel::dpm;
    const Problem problem = expand(instance, arguments.variant);
    const auto may_drop = [](const Component& convoy) { return convoy.drop_cost.has_value(); };
    if (arguments.model == "compact" && std::ranges::any_of(problem.components, may_drop))
        throw InputError("the compact model cannot state drop_cost; export the DPM");
    write_file(arguments.out, arguments.model == "compact" ? export_compact_mps(problem) : export_mps(problem, model));
    return exit_ran;
}

}  // namespace

Command export_command(const Application& application) {
    const auto arguments = std::make_shared<ExportArguments>();
    std::vector<Flag> flags{
        {.name = "FILE", .help = "The instance", .target = &arguments->instance, .required = true},
        {.name = "--model",
         .help = "The DPM, its relaxation DPM-REL, or the compact model of legs, which leaves out closures, and "
                 "capacities that one "
                 "convoy alone cannot reach",
         .target = &arguments->model,
         .choices = {"dpm", "rel", "compact"}},
        {.name = "--out", .help = "The MPS file to write", .target = &arguments->out, .required = true}};
    for (Flag& flag : variant_flags(arguments->variant)) flags.push_back(std::move(flag));
    return {"export",
            "Write a model as an MPS file, for another solver",
            {"muster export relief --model dpm --out relief.mps"},
            std::move(flags),
            [arguments, &application] { return run_export(*arguments, application); }};
}

}  // namespace muster
