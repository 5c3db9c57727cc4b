// How fast the grid's solver is: beside CLP on the same LP, on each instruction set, on two threads, and beside the
// machine's memory bandwidth. Build the target grid_speed, and give it an instance file.

#include <fmt/format.h>

#include <chrono>
#include <functional>
#include <vector>

#include "muster/engine/detail/workers.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/grid/bound.hpp"

using namespace muster;

namespace {

constexpr double accuracy = 0.005;

double seconds_of(const std::function<void()>& body) {
    const auto start = std::chrono::steady_clock::now();
    body();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Bytes a second of a = b + 3 c, on arrays that no cache holds.
double memory_bandwidth() {
    constexpr std::size_t length = 100'000'000;
    grid::Floats a(length, 1), b(length, 2), c(length, 3);
    const double seconds = seconds_of([&] {
        for (std::size_t k = 0; k < length; ++k) a[k] = b[k] + 3 * c[k];
    });
    return a[length / 2] > 0 ? 3.0 * sizeof(float) * length / seconds : 0;
}

/// From nothing, with the model and all pricing.
double seconds_to_reach(const std::shared_ptr<const legs::LegBase>& base, double target) {
    return seconds_of([&] {
        for (grid::GridBound bound(base); bound.bound() < target;) bound.finish_round(no_work_limit, {});
    });
}

/// CLP gets only the columns that the grid's pricing has found to be of use, and its dual bound has the same target.
void compare_with_clp(const grid::GridBound& solved, double most_seconds) {
    const double target = (1 - accuracy) * solved.bound();
    const double own = seconds_to_reach(solved.base(), target);
    Simplex simplex(solved.program()->lp().written_out());
    fmt::print("To {}% of {:.0f}: PDHG {:.2f} s. The LP has {} columns.\n", 100 * accuracy, solved.bound(), own,
               simplex.program().columns());
    const double unit = solved.program()->unit() * solved.base()->network.transport->cost_unit;
    LpStatus status{};
    const double clp = seconds_of([&] {
        status = simplex.solve({.cutoff = target / unit, .stop_token = StopToken(most_seconds)}, LpAlgorithm::presolved)
                     .status;
    });
    fmt::print("CLP {} {:.1f} s: {:.0f} times as long\n", status == LpStatus::unfinished ? "was stopped after" : "took",
               clp, clp / own);
}

double seconds_of_steps(grid::StripLp lp, int steps, const grid::Kernels& kernels, int threads) {
    constexpr int small_part = 20'000;
    grid::Pdhg pdhg(lp, steps, {.part_chunks = small_part});
    detail::Workers workers(threads, false);
    detail::Job job{[&] {
        while (!pdhg.finished())
            pdhg.step(lp, kernels, [&](std::size_t count, const auto& task) { workers.fork(count, task); });
    }};
    job.is_slice = true;
    return seconds_of([&] {
        workers.submit(job);
        workers.wait(job);
    });
}

void compare_loops(const grid::StripLp& lp) {
    constexpr int steps = 2000;
    double one_thread = 0;
    for (const grid::Kernels& kernels : grid::available_kernels()) {
        one_thread = seconds_of_steps(lp, steps, kernels, 1);
        fmt::print("{:7} {:.0f} microseconds a step\n", kernels.name, 1e6 * one_thread / steps);
    }
    fmt::print("In small parts, two threads are {:.2f} times as fast as one\n",
               one_thread / seconds_of_steps(lp, steps, grid::available_kernels().back(), 2));
    // A plain step would read or write five floats for each row and column.
    const double bytes = 5.0 * sizeof(float) * static_cast<double>(lp.cells()) * steps;
    fmt::print("As if it passed over {:.0f} GB a second; the memory gives {:.0f}\n", bytes / one_thread / 1e9,
               memory_bandwidth() / 1e9);
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 3) {
        fmt::print(stderr, "usage: grid_speed INSTANCE SECONDS_FOR_CLP\n");
        return 2;
    }
    const auto transport = std::make_shared<const Transport>(expand(read_instance(argv[1])));
    grid::GridBound solved(std::make_shared<const legs::LegBase>(transport, Techniques{}, StopToken{}));
    constexpr std::int64_t most_ticks = 30'000'000;
    solved.advance(most_ticks, {});
    solved.finish_round(no_work_limit, {});
    if (solved.program() == nullptr) {
        fmt::print(stderr, "this instance has no grid\n");
        return 2;
    }
    compare_loops(solved.program()->lp());
    compare_with_clp(solved, std::stod(argv[2]));
    return 0;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 2;
}
