// `split` and `merge`, which spread one search over many machines.

#include <fmt/format.h>

#include <cstdio>
#include <memory>
#include <sstream>

#include "muster/app/commands.hpp"
#include "muster/bench/shards.hpp"
#include "muster/solver/checkpoint/parts.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster {
namespace {

struct SplitRequest {
    std::string file, out, slurm, flags;
    int parts = 0, threads = 1;
    double seconds = 3600;
};

/// The script gives the options of the saved model itself, and then the user's.
void write_job(const SplitRequest& request, const Checkpoint& whole, const Application& application) {
    if (request.threads < 1) throw InputError("--threads: it must be 1 or more");
    if (!(request.seconds > 0 && request.seconds <= 1e8)) throw InputError("--seconds: it must be from above 0 to 1e8");
    if (!whole.parts.empty()) throw InputError(request.file + ": this is a part; --slurm takes a whole search");
    bench::SearchJob job{.arguments = {request.slurm, "--gap", fmt::format("{}", whole.gap), "--absolute-gap",
                                       fmt::format("{}", whole.absolute_gap)},
                         .parts = request.parts,
                         .threads = request.threads,
                         .seconds = request.seconds};
    for (const auto& [name, value] : whole.model) job.arguments.push_back(fmt::format("--{}={}", name, value));
    std::istringstream flags(request.flags);
    for (std::string word; flags >> word;) job.arguments.push_back(word);

    // A solve that stops at once finds any fault now, and not in the queue.
    std::vector<const char*> trial{"muster", "solve"};
    for (const std::string& word : job.arguments) trial.push_back(word.c_str());
    trial.insert(trial.end(), {"--resume", request.file.c_str(), "--work-limit", "0", "--threads", "1", "--quiet"});
    run_command(static_cast<int>(trial.size()), trial.data(), application);

    const std::filesystem::path folder = request.out;
    const std::filesystem::path kept = folder / bench::search_job_checkpoint;
    if (exists(kept) && !equivalent(kept, request.file))
        throw InputError(kept.string() + ": this folder has a search already; name another, or split that file");
    create_directories(folder / "logs");
    if (!exists(kept)) copy_file(request.file, kept);
    write_file(folder / "search.sbatch", bench::slurm_script(job, folder, application.program));
    fmt::print("sbatch {}\n", bench::shell_word(folder / "search.sbatch"));
}

int split_file(const SplitRequest& request, const Application& application) {
    if (request.parts < 1 || request.parts > most_parts)
        throw InputError(fmt::format("--parts: it must be from 1 to {}", most_parts));
    if (request.slurm.empty() && !request.flags.empty()) throw InputError("--flags is for --slurm");
    const Checkpoint whole = read_checkpoint(request.file);
    if (!request.slurm.empty()) {
        write_job(request, whole, application);
        return exit_ran;
    }
    const auto path_of = [&](int number) {
        return std::filesystem::path(request.out) / fmt::format("part-{}.checkpoint", number);
    };
    for (int number = 1; number <= request.parts; ++number) {
        if (exists(path_of(number)))
            throw InputError(path_of(number).string() + ": it may hold work; merge and remove the old parts first");
    }
    std::filesystem::create_directories(request.out);
    for (int number = 1; number <= request.parts; ++number) {
        const Checkpoint part = part_of(whole, number, request.parts);
        write_checkpoint(path_of(number), part);
        fmt::print("{}: {}\n", path_of(number).string(), summarise(part));
    }
    return exit_ran;
}

int merge_files(const std::vector<std::string>& names, const std::string& out) {
    if (!out.empty()) require_writable(out);
    std::vector<Checkpoint> files;
    std::vector<std::string> unread;
    for (const std::string& name : names) {
        try {
            files.push_back(read_checkpoint(name));
        } catch (const InputError& error) {
            if (names.size() == unread.size() + 1) throw;
            std::fprintf(stderr, "warning: left out %s\n", unread.emplace_back(error.what()).c_str());
        }
    }
    const Merger merger = merge(files);
    for (const std::string& warning : merger.warnings) std::fprintf(stderr, "warning: %s\n", warning.c_str());
    if (!out.empty()) write_checkpoint(out, merger.whole);
    fmt::print("{}\n", summarise(merger.whole));
    return exit_ran;
}

}  // namespace

Command split_command(const Application& application) {
    const auto request = std::make_shared<SplitRequest>();
    return {"split",
            "Divide a checkpoint into parts, to be searched on several machines",
            {"muster split h04.checkpoint --parts 8 --out parts",
             "muster split h04.checkpoint --parts 8 --out run --slurm h04 --threads 32 --seconds 600"},
            {{.name = "FILE", .help = "A checkpoint", .target = &request->file, .required = true},
             {.name = "--parts", .help = "How many", .target = &request->parts, .required = true},
             {.name = "--out", .help = "The folder for them", .target = &request->out, .required = true},
             {"--slurm", "Write a Slurm job instead, which splits, searches this instance and merges until the proof",
              &request->slurm},
             {"--threads", "For that job: the threads of each part", &request->threads},
             {"--seconds", "For that job: how long the parts search between two merges", &request->seconds},
             {"--flags", "For that job: further options of `solve`", &request->flags}},
            [request, &application] { return split_file(*request, application); }};
}

Command merge_command(const Application& /*application*/) {
    const auto request = std::make_shared<std::pair<std::vector<std::string>, std::string>>();
    return {"merge",
            "Join the parts of a checkpoint",
            {"muster merge parts/part-*.checkpoint --out merged.checkpoint",
             "muster merge h04.checkpoint parts/part-*.checkpoint --out h04.checkpoint"},
            {{.name = "FILES",
              .help = "The parts, and the checkpoint that was split if some may be lost",
              .target = &request->first,
              .required = true},
             {"--out", "The checkpoint to write; without it, the search is only described", &request->second}},
            [request] { return merge_files(request->first, request->second); }};
}

}  // namespace muster
