#include "muster/bench/campaign.hpp"

#include <algorithm>

#include "fixtures.hpp"
#include "muster/bench/claims.hpp"
#include "muster/bench/shards.hpp"

using namespace muster;
using namespace muster::bench;
using namespace muster::bench::testing;

namespace {

Campaign from_text(const std::string& members) {
    const Scratch scratch;
    write_file(scratch / "c.json", "{\"format\": \"muster-campaign/1\",\n" + members + "}");
    return read_campaign(scratch / "c.json");
}

std::vector<Task> tasks_of(const std::string& members) { return list_tasks(from_text(members), standard_rules()); }

std::vector<Claim> solu(const std::string& text) {
    const Scratch scratch;
    write_file(scratch / "known.solu", text);
    return read_solu(scratch / "known.solu");
}

}  // namespace

TEST_CASE("a campaign is cases times configurations times seeds, with the peers last") {
    const auto tasks = tasks_of(R"("instances": ["/a.json", "/b"], "fleet": ["limited", "unlimited"], "seeds": "1-2,7",
        "config": {"one": "", "two": "--threads=2 --pure-probing --start \"my plans/{case}.json\""},
        "baseline": "two", "peers": "cbc", "time_limit": 5)");
    REQUIRE(tasks.size() == 4 * 3 * 3);
    CHECK(tasks[2].id.name() == "a+unlimited.two.1");
    CHECK(tasks[2].stamp.arguments == Words{"--fleet", "unlimited", "--time-limit", "5", "--gap", "0.0001", "--threads",
                                            "1", "--threads=2", "--pure-probing", "--start",
                                            "my plans/a+unlimited.json", "--seed", "1"});
    CHECK(std::ranges::is_sorted(tasks, {}, &Task::peer));
    CHECK(tasks.back().threads == 2);
}

TEST_CASE("an MPS file has one model only") {
    const auto tasks = tasks_of(R"("instances": "/x.mps.gz", "vehicles": "fractional,whole")");
    REQUIRE(tasks.size() == 1);
    CHECK(tasks[0].id.case_name() == "x");
}

TEST_CASE("a stored campaign reads back the same") {
    const Campaign campaign = from_text(R"("instances": "/a, b.json", "rules": "strong,reliability:threshold=2",
        "seeds": [3, 1000000], "flags": "--node-limit 5", "gap": 1e-7, "paper_tables": true)");
    const std::string stored = format_campaign(campaign);
    CHECK(campaign.configurations.at(1).flags == "--branching reliability:threshold=2");
    const Scratch scratch;
    write_file(scratch / "c.json", stored);
    CHECK(format_campaign(read_campaign(scratch / "c.json")) == stored);
}

TEST_CASE("a faulty campaign is refused with the place and the cause") {
    const std::vector<std::pair<std::string, std::string>> faults{
        {R"("sedes": 1)", R"(c.json:2: "sedes" is not a setting; did you mean "seeds"?)"},
        {R"("seeds": "1-3,2")", R"(c.json:2: seeds: "2" is given twice)"},
        {R"("seeds": "0-999999999")", "at most 10000 seeds"},
        {R"("seeds": [])", "at least one"},
        {R"("gap": 1, "gap": 0)", "given twice"},
        {R"("time_limit": 0)", "c.json:2: time_limit"},
        {R"("jobs": [1, 2])", "takes one value"},
        {R"("fleet": null)", "takes a text"},
        {R"("baseline": "best")", "no configuration"},
        {R"("config": "--threads 2")", "NAME=FLAGS"},
        {R"("config": {"a": "threads 2"})", "NAME=FLAGS"},
        {R"("config": {"a": "--fleet unlimited"})", "changes the model"},
        {R"("config": {"a": "--seed 2"})", "--seeds"},
        {R"("config": {"a": "--threds 2"})", R"(configuration "a": unknown option "threds"; did you mean "threads"?)"},
        {R"("config": {"a": "--gap"})", "needs a value"},
        {R"("flags": "--start \"x")", "quote is not closed"},
        {R"("rules": "strnog")", "strong"},
        {R"("instances": ["/a/x.json", "/b/x.json"])", "both be called x"},
        {R"("instances": "/x.mps", "peers": "cbc")", "deployment instances only"},
    };
    for (const auto& fault : faults) {
        const std::string message = refusal([&] { tasks_of(fault.first); });
        CHECK_MESSAGE(has(message, fault.second), message);
    }
}

TEST_CASE("every preset can be run, and the default rule is the baseline of its rivals") {
    for (const std::string& name : preset_names()) {
        const Campaign campaign = resolve_paths(preset(name, standard_rules()), [] { return "instances"; });
        CHECK(campaign.instances.size() == (name == "table4" ? 5 : name == "large" ? 8 : name == "scenarios" ? 9 : 15));
        CHECK((campaign.solu.empty() || std::filesystem::exists(campaign.solu)));
        CHECK(list_tasks(campaign, standard_rules()).size() > campaign.instances.size());
    }
    const Campaign rules = preset("rules", standard_rules());
    CHECK(rules.configurations.size() == standard_rules().rules().size());
    CHECK(rules.configurations.front().name == default_rule);
}

TEST_CASE("shards cover each run once, and keep a peer with its baseline") {
    const auto tasks = tasks_of(R"("instances": ["/a", "/b"], "seeds": "0-3", "peers": "cbc")");
    Words names;
    for (std::size_t number = 1; number <= 3; ++number) {
        const auto part = shard(tasks, number, 3);
        CHECK(2 * std::ranges::count_if(part, &Task::peer) == std::ssize(part));
        for (const Task& task : part) names.push_back(task.id.name());
    }
    CHECK(names.size() == tasks.size());
    for (const Task& task : tasks) CHECK(std::ranges::count(names, task.id.name()) == 1);
}

TEST_CASE("no name can lead out of the folder or collide with another") {
    CHECK(RunId{"../a", {}, "b c", 1}.name() == "%2E%2E%2Fa.b%20c.1");
    CHECK(RunId{"a.b", {}, "c", 1}.name() != RunId{"a", {}, "b.c", 1}.name());
}

TEST_CASE("a bound or a proof of infeasibility that another run refutes is a contradiction") {
    std::vector<Record> records{solved("a", "one", 1), timed_out("a", "two")};
    CHECK(contradictions(records, {}).empty());
    Record& second = records[1];
    SUBCASE("within the tolerance") {
        second.result.bound = 100.00001;
        CHECK(contradictions(records, {}).empty());
    }
    SUBCASE("a bound above a plan") {
        second.result.bound = 100.01;
        CHECK(contradictions(records, {}) ==
              Words{"a: two (seed 0) claims the bound 100.01, but one (seed 0) has a solution of 100"});
        second.id.variant.whole_vehicles = true;
        CHECK(contradictions(records, {}).empty());
    }
    SUBCASE("infeasible") {
        second.result = {};
        second.result.status = Plan::Status::infeasible;
        CHECK(has(contradictions(records, {}).at(0), "calls it infeasible"));
    }
    SUBCASE("a maximisation") {
        records[0].maximise = second.maximise = true;
        CHECK(contradictions(records, {}).size() == 2);
        std::swap(second.result.objective, second.result.bound);
        CHECK(contradictions(records, {}).empty());
    }
}

TEST_CASE("runs are held against a .solu file, whose values may be rounded") {
    const std::vector<Record> records{solved("my case", "one", 1)};
    for (const char* text : {"# note\r\n\r\n=opt=  my case\t100.0005\r\n", "=best= my case 101\n=bestdual= my case 99",
                             "=feas= my case", "=unkn= my case\n=inf= other"}) {
        CHECK(contradictions(records, solu(text)).empty());
    }
    for (const char* text :
         {"=opt= my case 99", "=opt= my case 101", "=best= my case 99", "=bestdual= my case 101", "=inf= my case"}) {
        CHECK(has(contradictions(records, solu(text)).at(0), "known.solu:1"));
    }
    for (const char* text : {"\n=opt= a", "\n=opt= 5", "\n=opt= a 1x", "\n=opt= a nan", "\nopt a 1", "\n=inf="}) {
        CHECK(has(refusal([&] { solu(text); }), "known.solu:2"));
    }
}

TEST_CASE("a written .solu file keeps the best of the runs and the old file, but no peer's bound") {
    const std::vector<Record> records{solved("a", "ours", 1), timed_out("b", "ours"), as_peer(solved("b", "cbc", 1))};
    const std::string text = format_solu(records, solu("=bestdual= b 95\n=inf= c\n"));
    CHECK(text == "=opt= a 100\n=best= b 100\n=bestdual= b 95\n=inf= c\n");
    CHECK(contradictions(records, solu(text)).empty());
}
