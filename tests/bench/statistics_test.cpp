#include "muster/bench/statistics.hpp"

#include <algorithm>
#include <cmath>

#include "fixtures.hpp"
#include "muster/bench/tables.hpp"
#include "muster/support/numbers.hpp"
#include "muster/support/random.hpp"

using namespace muster;
using namespace muster::bench;
using namespace muster::bench::testing;
using doctest::Approx;
using Values = std::vector<double>;

// Reference values are those of SciPy 1.10.1.

TEST_CASE("the shifted geometric mean agrees with scipy.stats.gmean") {
    CHECK(shifted_geometric_mean(Values{0.5, 2, 30, 0}, 1) == Approx(2.4367152647575727));
    CHECK(shifted_geometric_mean(Values{0.3, 0.3, 0.3}, 10) == 0.3);
    CHECK(std::isnan(shifted_geometric_mean({}, 1)));
}

TEST_CASE("the exact signed-rank test agrees with scipy.stats.wilcoxon") {
    const auto darwin = signed_rank_test(Values{6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75});
    CHECK(darwin.negative_ranks == 24);
    CHECK(darwin.p_value == Approx(0.041259765625));
    Values every_third;
    for (int i = 0; i < 25; ++i) every_third.push_back(i % 3 == 0 ? -i - 1 : i + 1);
    CHECK(signed_rank_test(every_third).p_value == Approx(0.23036134243011475));
}

TEST_CASE("with ties and zeros it agrees with scipy.stats.permutation_test") {
    const auto test = signed_rank_test(Values{1, -1, 2, 2, -2, 3, 4, 4, 0, 0, 5, -6, 7});
    CHECK(test.exact);
    CHECK(test.positive + test.negative == 11);
    CHECK(test.negative_ranks == 15.5);
    CHECK(test.p_value == Approx(0.1328125));
    CHECK(signed_rank_test(Values{0, 0}).p_value == 1);
}

TEST_CASE("a large sample agrees with SciPy's normal approximation") {
    Values differences;
    for (int i = 0; i < 300; ++i) differences.push_back(i * 37 % 23 - 9);
    const auto test = signed_rank_test(differences);
    CHECK_FALSE(test.exact);
    CHECK(test.negative_ranks == 13976);
    CHECK(test.p_value * 1e6 == Approx(1.9666645704501537));
}

TEST_CASE("the p-value is the share of all sign patterns that are as lopsided") {
    Random random(1);
    for (int trial = 0; trial < 20; ++trial) {
        Values differences(8);
        for (double& difference : differences) difference = random.between(-4, 5);
        const auto lopsidedness = [](const Values& values) {
            const auto test = signed_rank_test(values);
            return std::abs(test.positive_ranks - test.negative_ranks);
        };
        int as_lopsided = 0;
        for (unsigned signs = 0; signs < 256; ++signs) {
            Values flipped = differences;
            for (unsigned i = 0; i < 8; ++i) flipped[i] *= (signs >> i & 1U) != 0 ? -1 : 1;
            as_lopsided += lopsidedness(flipped) >= lopsidedness(differences) ? 1 : 0;
        }
        CHECK(signed_rank_test(differences).p_value == Approx(as_lopsided / 256.0));
    }
}

TEST_CASE("Holm's correction never lets a larger p-value overtake a smaller") {
    CHECK(holm_adjusted(Values{0.25, 0.0625, 0.3125}) == Values{0.5, 0.1875, 0.5});
}

TEST_CASE("the primal-dual integral counts a missing bound as a full gap, and ends at the time given") {
    const std::vector<Plan::Progress> trajectory{{1, 0, {}, 50}, {2, 0, 100, 50}, {4, 0, 100, 90}, {20, 0, 100, 100}};
    CHECK(primal_dual_integral(trajectory, 10) == Approx(2 + 2 * 0.5 + 6 * 0.1));
    CHECK(primal_dual_integral({}, 3) == 3);
    CHECK(primal_dual_gap({0, 0, 1, -1}) == 1);
    CHECK(primal_dual_gap({0, 0, 0, 0}) == 0);
}

TEST_CASE("a performance profile never reaches a problem that was not solved") {
    const auto profiles = performance_profiles({{1, 4, infinity, infinity}, {2, 1, 3, infinity}});
    CHECK(profiles[0].front().share == 0.25);
    CHECK(profiles[0].back().ratio == 4);
    CHECK(profiles[0].back().share == 0.5);
    CHECK(profiles[1].front().share == 0.5);
    CHECK(profiles[1].back().share == 0.75);
}

namespace {

Words texts(const std::vector<Cell>& row) {
    Words words;
    for (const Cell& cell : row) words.push_back(cell.text);
    return words;
}

}  // namespace

TEST_CASE("the summary charges a time-out its limit, and counts nodes only where it and the baseline solved") {
    const std::vector<Record> records{solved("a", "base", 1, 10), solved("a", "other", 3, 30),
                                      solved("b", "base", 7, 999), timed_out("b", "other", 15),
                                      solved("only base", "base", 500)};
    Campaign campaign;
    campaign.time_shift = 1;
    const Exhibit table = summary_table(Results(records, campaign));
    const auto start = [&](std::size_t row) {
        Words words = texts(table.sheet.rows.at(row));
        words.resize(8);
        return words;
    };
    CHECK(start(0) == Words{"base", "2/2", "3.00", "1.00", "8.00", "2", "248", "1.00"});
    CHECK(start(1) == Words{"other", "1/2", "7.00", "2.33", "18.0", "1", "30", "3.00"});
    CHECK(has(table.note, "shift of 1 s"));
    CHECK(has(table.note, "missing: 1"));
}

TEST_CASE("a pair is tested on cases, not on seeds") {
    std::vector<Record> records;
    for (int instance = 1; instance <= 6; ++instance) {
        for (int seed = 0; seed < 3; ++seed) {
            records.emplace_back(solved(std::to_string(instance), "fast", 1)).id.seed = seed;
            records.emplace_back(solved(std::to_string(instance), "slow", 1 + instance)).id.seed = seed;
        }
    }
    CHECK(texts(pair_table(Results(records, {})).sheet.rows.at(0)) ==
          Words{"fast", "slow", "6", "0", "0.031", "0.031", "0", "0", "1", "1"});
}

TEST_CASE("the ratio is to the faster peer, and a time-out makes it a lower bound") {
    std::vector<Record> records{solved("a", "ours", 0.1), as_peer(solved("a", "cbc", 5)),
                                as_peer(timed_out("a", "highs", 11))};
    CHECK(has(peer_table(Results(records, {})).note, "minimum ratio 50.0, geometric mean 50.0"));

    records.insert(records.end(),
                   {solved("b", "ours", 0.1), as_peer(timed_out("b", "cbc", 20)), as_peer(timed_out("b", "highs", 20)),
                    timed_out("c", "ours"), as_peer(solved("c", "cbc", 1)), as_peer(solved("c", "highs", 2)),
                    solved("d", "ours", 1), as_peer(solved("d", "cbc", 1))});
    const Exhibit table = peer_table(Results(records, {}));
    CHECK(table.sheet.rows.at(1).back().text == ">= 200");
    CHECK(table.sheet.rows.at(2).back().text == "<= 0.100");
    CHECK(table.sheet.rows.at(3).back().text == "-");
    CHECK(has(table.note, "2 of 4 runs"));
    CHECK(has(table.note, "minimum ratio 50.0, geometric mean >= 100"));
}

TEST_CASE("a run is set beside the published row of its problem, method and fleet") {
    std::vector<Record> records{solved("p03", "baseline", 2)};
    records[0].id.variant.unlimited_fleet = true;
    records[0].result.options.settings["method"] = std::string("rel-res");
    records[0].result.milestones = {0.5, 1, 1, 2, {}};
    const std::vector<Exhibit> tables = paper_tables(Results(records, {}));
    CHECK(tables.at(0).sheet.rows.empty());
    CHECK(texts(tables.at(1).sheet.rows.at(0)) == Words{"3", "47.25", "-", "54.40", "197.17", "4.64", "201.81", "0.500",
                                                        "1.00", "1.00", "2.00", "none", "2.00", "none", "-"});
    CHECK(has(tables.at(1).note, "OTHER DATA ON OTHER HARDWARE"));
    CHECK(tables.at(2).sheet.rows.empty());
}

TEST_CASE("runs that had to wait for a core are pointed out") {
    std::vector<Record> records{solved("a", "ours", 2)};
    records[0].wall_seconds = 2;
    CHECK_FALSE(has(setup_table(Results(records, {})).note, "BUSY"));
    records[0].cpu_seconds = 2;
    CHECK_FALSE(has(setup_table(Results(records, {})).note, "BUSY"));
    records[0].cpu_seconds = 1;
    CHECK(has(setup_table(Results(records, {})).note, "BUSY"));
}

TEST_CASE("each caption says how the runs that did not solve are counted") {
    Record worked_out = timed_out("a", "other");
    worked_out.result.stop = Plan::StopReason::work_limit;
    worked_out.result.seconds = 2;
    const auto check_captions = [](const Record& other, double seconds, bool at_time_limit, bool at_own_time) {
        const std::vector<Record> records{solved("a", "ours", 1), other, as_peer(solved("a", "cbc", 1))};
        const Results results(records, {});
        CHECK(time_cell(results, results.runs("a", "other")).number.value() == Approx(seconds));
        for (const auto make : {case_table, summary_table, pair_table, peer_table}) {
            const std::string note = make(results).note;
            CHECK_MESSAGE(has(note, "counts at its time limit") == at_time_limit, note);
            CHECK_MESSAGE(has(note, "counts at the time that it took") == at_own_time, note);
        }
    };
    check_captions(solved("a", "other", 3), 3, false, false);
    check_captions(timed_out("a", "other"), 10, true, false);
    check_captions(worked_out, 2, false, true);
}

TEST_CASE("what was not measured is shown as missing, never as 0") {
    const std::string line = format_record(solved("a", "ours", 1));
    const std::string unmeasured = R"("cpu_seconds": null, "peak_megabytes": null)";
    REQUIRE(has(line, unmeasured));
    const std::string of_release_1_1 =
        std::string(line).replace(line.find(unmeasured), unmeasured.size(), R"("cpu_seconds": 1, "peak_megabytes": 0)");
    for (const std::string& text : {line, of_release_1_1}) {
        std::vector<Record> records{parse_record(text, "record")};
        CHECK(format_record(records[0]) == line);
        CHECK(has(to_csv(run_sheet(records, Results(records, {}))), ",1,10,0,,,"));
        for (const auto make : {case_table, summary_table})
            CHECK(make(Results(records, {})).sheet.rows.at(0).back().text == "-");
        records.push_back(records[0]);
        records[1].id.seed = 1;
        records[1].peak_megabytes = 12;
        CHECK(case_table(Results(records, {})).sheet.rows.at(0).back().text == "12");
    }

    std::vector<Record> records{solved("a", "ours", 1), as_peer(timed_out("a", "cbc"))};
    records[1].result.counters["killed"] = 1;
    const Sheet cases = case_table(Results(records, {})).sheet;
    CHECK(cases.rows.at(1).at(std::ranges::find(cases.header, "nodes") - cases.header.begin()).text == "-");
}

TEST_CASE("names stay text in Markdown and in LaTeX") {
    const Exhibit table{"id", "Title", "5% off", {{"name", "n"}, {{"a|b_c&", whole(12)}}}};
    CHECK(to_markdown(table) == "## Title\n\n| name    |   n |\n| ------- | --: |\n| a\\|b_c& |  12 |\n\n5% off\n\n");
    CHECK(has(to_latex(table), "{lr}\n\\caption{Title. 5\\% off}"));
    CHECK(has(to_latex(table), "a$|$b\\_c\\& & 12 \\\\\n"));
}
