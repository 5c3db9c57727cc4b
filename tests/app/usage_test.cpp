#include <doctest/doctest.h>

#include <array>

#include "muster/app/commands.hpp"
#include "muster/engine/search.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/solver/solve.hpp"
#include "program.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

const std::string small = "tests/data/small/small002.json";

void check_refused(const std::vector<std::string>& arguments, const std::string& message) {
    const Ending ending = run_program(arguments);
    INFO(ending.err);
    CHECK(ending.status == 2);
    CHECK(ending.out.empty());
    CHECK_MESSAGE(contains(ending.err, message), message);
    CHECK_MESSAGE(!contains(ending.err, "Method"), "the solve should not have begun");
}

}  // namespace

TEST_CASE("every command has a help page with its flags and examples") {
    const Application application{standard_rules(), {}, {}, {}};
    const Ending overview = run_program({"--help"});
    CHECK(overview.status == 0);
    for (const Command& command : all_commands(application)) {
        INFO(command.name);
        CHECK(contains(overview.out, "  " + command.name + " "));
        const Ending help = run_program({command.name, "--help"});
        CHECK(help.status == 0);
        CHECK(contains(help.out, command.examples.at(0)));
        for (const Flag& flag : command.flags) CHECK_MESSAGE(contains(help.out, flag.name), flag.name);
    }
}

TEST_CASE("--version prints the version") {
    CHECK(run_program({"--version"}).out == "muster " + std::string(version()) + "\n");
}

TEST_CASE("list shows every rule with its parameters, and every node selection") {
    const std::string list = run_program({"list"}).out;
    const RuleRegistry registry = standard_rules();
    for (const RuleEntry& rule : registry.rules()) {
        CHECK(contains(list, rule.name));
        for (const RuleParameter& parameter : rule.parameters) CHECK(contains(list, parameter.name + "="));
    }
    for (const SelectorEntry& selection : node_selections()) CHECK(contains(list, selection.name));
}

TEST_CASE("the manual names every option of solve") {
    const Application application{standard_rules(), {}, {}, {}};
    const std::string manual = text_of("docs/command-line.md");
    for (const Flag& flag : solve_command(application).flags) CHECK_MESSAGE(contains(manual, flag.name), flag.name);
}

TEST_CASE("bad usage ends with status 2 and names the fault") {
    check_refused({}, "command");
    check_refused({"slove"}, R"(did you mean "solve"?)");
    check_refused({"solve"}, "FILE");
    check_refused({"solve", "absent.json"}, "absent.json");
    check_refused({"solve", small, "other.json"}, "other.json");
    check_refused({"solve", small, "--treads", "2"}, R"(did you mean "--threads"?)");
    check_refused({"solve", small, "--fleet", "unlimted"}, R"(did you mean "unlimited"?)");
    check_refused({"solve", small, "--branching", "strng"}, R"(did you mean "strong"?)");
    check_refused({"solve", small, "--branching", "reliability:treshold=2"}, "threshold");
    check_refused({"solve", small, "--disable", "time-cut"}, R"(did you mean "time-cuts"?)");
    check_refused({"solve", small, "--threads", "2.5"}, "whole number");
    check_refused({"solve", small, "--time-limit", "-1"}, "at least 0");
    check_refused({"solve", small, "--time-limit", "10s"}, "10s");
    check_refused({"solve", small, "--gap", "nan"}, "finite");
    check_refused({"solve", small, "--gap"}, "--gap");
    check_refused({"solve", small, "--out", ""}, "--out");
    check_refused({"solve", small, "--start", small}, "a plan is expected");
}

TEST_CASE("an output that cannot be written is reported before the solve") {
    const Scratch scratch;
    for (const char* flag : {"--out", "--trace", "--vbc"}) {
        check_refused({"solve", small, flag, scratch / "absent/file"}, "cannot write");
    }
    check_refused({"solve", small, "--out", scratch / ""}, "cannot write");
    write_file(scratch / "copy.json", text_of(small));
    check_refused({"solve", scratch / "copy.json", "--out", scratch / "./copy.json"}, "would replace");
    check_refused({"solve", small, "--out", scratch / "same", "--trace", scratch / "same"}, "would replace");
}

TEST_CASE("a failed write is an error, and does not lose the other copy of the plan") {
    const Scratch scratch;
    CHECK(run_program({"solve", small, "--out", "/dev/full"}).status == 2);
    CHECK(run_program({"solve", small, "--trace", "/dev/full"}).status == 2);
    CHECK(Program({"list"}, "/dev/full").wait().status == 2);
    const Ending ending = Program({"solve", small, "--json", "--out", scratch / "plan.json"}, "/dev/full").wait();
    CHECK(ending.status == 2);
    CHECK(contains(ending.err, "standard output"));
    CHECK(read_plan(scratch / "plan.json").solved());
}

TEST_CASE("the plan goes to standard output and the log to standard error") {
    const Scratch scratch;
    const Ending ending = run_program({"solve", small, "--json", "--out", scratch / "plan.json", "--fleet=Unlimited",
                                       "--trace", scratch / "tree.jsonl", "--vbc", scratch / "tree.vbc"});
    CHECK(ending.status == 0);
    CHECK(ending.out == text_of(scratch / "plan.json"));
    CHECK(parse_plan(ending.out, "out").options.variant.unlimited_fleet);
    for (const char* word : {"Nodes", "Open", "Incumbent", "Bound", "Gap", "optimal", "truck"}) {
        CHECK_MESSAGE(contains(ending.err, word), word);
    }
    CHECK(contains(text_of(scratch / "tree.jsonl"), R"("event":"node")"));
    CHECK(contains(text_of(scratch / "tree.vbc"), "#TYPE"));
    CHECK(run_program({"check", small, scratch / "plan.json"}).status == 0);

    const Ending quiet = run_program({"solve", small, "--quiet"});
    CHECK(quiet.out + quiet.err == "");
}

TEST_CASE("an instance may come through a pipe") {
    std::array<int, 2> ends{};
    REQUIRE(pipe(ends.data()) == 0);
    const std::string text = text_of(small);
    REQUIRE(write(ends[1], text.data(), text.size()) == std::ssize(text));
    close(ends[1]);
    const Ending ending = run_program({"solve", "/dev/fd/" + std::to_string(ends[0]), "--json"});
    close(ends[0]);
    REQUIRE_MESSAGE(ending.status == 0, ending.err);
    CHECK(parse_plan(ending.out, "out").solved());
}

TEST_CASE("an infeasible instance ends with status 0 and its reason in the log") {
    const Ending ending = run_program({"solve", "tests/data/small/small033.json"});
    CHECK(ending.status == 0);
    CHECK(contains(ending.err, "Lifting the fleet limits would give a plan"));
}

TEST_CASE("the program finds the shipped instances in its build tree") {
    const char* program = std::getenv("MUSTER");
    const Application application{{}, program != nullptr ? program : "build/muster", {}, {}};
    CHECK(std::filesystem::exists(application.data_directory() / "paper/p01.json"));
}
