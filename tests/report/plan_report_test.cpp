#include "muster/report/plan_report.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "browser.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/report/plan/layout.hpp"
#include "muster/report/plan/sheets.hpp"
#include "muster/support/error.hpp"
#include "plan/two_convoys.hpp"

using namespace muster;
using testing::TwoConvoys;

namespace {

const char* const trace_text = R"({"event":"start","format":"muster-trace/1"}
{"event":"node","id":1,"parent":0,"depth":0,"relaxation":"legs","decision":"","fate":"branched","bound":1500}
{"event":"bound","bound":1500,"objective":null,"nodes":1,"open":2,"ticks":10}
{"event":"node","id":2,"parent":1,"depth":1,"relaxation":"legs","decision":"<b>left</b>","fate":"solved","bound":1680}
{"event":"incumbent","objective":1680,"source":"res","nodes":2,"ticks":20}
{"event":"node","id":3,"parent":1,"depth":1,"relaxation":"legs","decision":"right","fate":"infeasible","bound":null}
)";

bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

double apart(const report::Layout& layout, NodeId a, NodeId b) {
    return std::hypot(layout.spot[a].x - layout.spot[b].x, layout.spot[a].y - layout.spot[b].y);
}

/// Adds `suffix` to every name, in the problem and the plan alike.
void rename(Problem& problem, Plan& plan, const std::string& suffix) {
    const auto add = [&](auto&... names) { ((names += names.empty() ? "" : suffix), ...); };
    add(problem.name);
    for (std::string& group : problem.groups) add(group);
    for (Node& node : problem.nodes) add(node.id);
    for (Arc& arc : problem.arcs) add(arc.id);
    for (Asset& asset : problem.assets) add(asset.id);
    for (Component& component : problem.components) {
        add(component.id);
        for (Item& item : component.items) add(item.name);
    }
    for (Draw& draw : plan.schedule.draws) add(draw.asset);
    for (Run& run : plan.schedule.runs) add(run.asset, run.arc, run.convoy);
    for (Journey& journey : plan.schedule.journeys) {
        add(journey.component);
        for (Move& move : journey.moves) {
            add(move.arc);
            for (Load& load : move.loads) add(load.item, load.asset);
        }
    }
}

}  // namespace

TEST_CASE("a trace gives the tree and the bounds, or the line at fault") {
    const TraceDigest trace = parse_trace(trace_text, "trace");
    REQUIRE(trace.tree.size() == 3);
    CHECK(trace.tree[2].parent == 0);
    CHECK_FALSE(trace.tree[2].bound);
    CHECK(trace.bounds.at(1).bound == 1500);
    CHECK(trace.bounds.at(1).objective == 1680);
    const std::string text = trace_text;
    CHECK_THROWS_WITH_AS(parse_trace(text + R"({"event":"node","id":4,"parent":4,"fate":"pruned"})", "trace"),
                         "trace:7: parent: names no earlier tree node", InputError);
    CHECK_THROWS_WITH_AS(parse_trace(text + "{\"event\":", "trace"), doctest::Contains("trace:7: not a line of JSON"),
                         InputError);
    CHECK_THROWS_AS(parse_trace("#TYPE: COMPLETE TREE\n", "trace"), InputError);
    CHECK_THROWS_AS(parse_trace("", "trace"), InputError);
}

TEST_CASE_FIXTURE(TwoConvoys, "a large tree is cut short, and the page says so") {
    std::string text = trace_text;
    for (int id = 4; id <= 4000; ++id)
        text += R"({"event":"node","fate":"branched","id":)" + std::to_string(id) +
                ",\"parent\":" + std::to_string(id / 2) + "}\n";
    CHECK(has(render_report(problem(), plan(), parse_trace(text, "trace")), "The first 3,000 of 4,000 tree nodes"));
}

TEST_CASE_FIXTURE(TwoConvoys, "the limits that bind come first, with their period") {
    node("T").capacity.entries["wheels"] = 8;
    arc("PT").capacity.entries["wheels"] = 8;
    const Problem rules = problem();
    replay::Violations violations;
    const report::Limits limits = report::list_limits(replay::resolve(rules, schedule, violations));
    CHECK(limits.binding == 1);
    CHECK(to_csv(limits.sheet) ==
          "Limit,Where,On,Peak,Capacity,First in period,Used,Binds\r\n"
          "transfer,T,wheels,8,8,8,1,yes\r\n"
          "pool,A,truck,3,4,,0.75,no\r\n"
          "arc,PT,wheels,4,8,6,0.5,no\r\n"
          "arc,PT.back,wheels,2,8,8,0.25,no\r\n");
}

TEST_CASE_FIXTURE(TwoConvoys, "given coordinates are kept, north up, and the other nodes go between") {
    node("A").x = 1000, node("A").y = 0;
    node("B").x = 1400, node("B").y = 300;
    const report::Layout layout = report::lay_out(problem(), {800, 600});
    const html::Point a = layout.spot[NodeId(0)];
    const html::Point b = layout.spot[NodeId(6)];
    CHECK(b.x > a.x);
    CHECK((b.y - a.y) / (b.x - a.x) == doctest::Approx(-0.75));
    CHECK(apart(layout, NodeId(0), NodeId(4)) < apart(layout, NodeId(0), NodeId(6)));
    CHECK(apart(layout, NodeId(6), NodeId(4)) < apart(layout, NodeId(0), NodeId(6)));
}

TEST_CASE("an automatic layout keeps the nodes of random networks apart and in the frame") {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        Instance instance = random_instance(seed, RandomSize::medium);
        for (NodeRecord& node : instance.nodes) node.x = node.y = std::nullopt;
        const Problem problem = expand(instance);
        const report::Layout layout = report::lay_out(problem, {800, 600});
        for (const NodeId a : problem.nodes.ids()) {
            CHECK(std::abs(layout.spot[a].x - 400) <= 400.001);
            CHECK(std::abs(layout.spot[a].y - 300) <= 300.001);
            for (const NodeId b : problem.nodes.ids())
                if (layout.place[a] < layout.place[b]) CHECK(apart(layout, a, b) > 30);
        }
    }
}

TEST_CASE_FIXTURE(TwoConvoys, "a plan that is broken, or absent, still gets a page that says so") {
    CHECK_FALSE(has(render_report(problem(), plan()), "fails the check"));
    moves(0)[1] = {"QB", 1'000'000'000, -1'000'000'000, {}};
    moves(1).clear();
    CHECK(has(render_report(problem(), plan()), "This plan fails the check"));

    Plan none;
    none.status = Plan::Status::infeasible;
    none.reasons = {{"no_route", "No <road>", {}}};
    const std::string page = render_report(problem(), none);
    CHECK(has(page, "<li>No &lt;road&gt;</li>"));
    CHECK(has(page, "Map of the network"));
}

TEST_CASE_FIXTURE(TwoConvoys, "in a browser the report shows markup as text, sorts its tables and follows a convoy") {
    const std::string markup =
        R"(</title></svg>"'><img src=x onerror="window.ran=1"><script>window.ran=1</script>&amp;)";
    node("T").capacity.entries["wheels"] = 8;
    Problem named = problem();
    Plan solved = plan();
    rename(named, solved, markup);
    solved.bound_source = markup;
    solved.incumbents = {{1680, markup, 0.1, 2}};
    const auto answer = testing::run_in_browser(render_report(named, solved, parse_trace(trace_text, "trace")), R"js(
        const all = selector => [...document.querySelectorAll(selector)];
        const totals = () => all("#cost tbody td:last-child").map(cell => cell.textContent).join(" ");
        const heading = all("#cost th").pop();
        heading.click();
        const rising = totals();
        heading.click();
        all('#map [data-link="0"] path')[0].dispatchEvent(new MouseEvent("mouseover", {bubbles: true}));
        const saved = all("a[download$=svg]").map(link => new DOMParser().parseFromString(
            decodeURIComponent(link.href.slice(link.href.indexOf(",") + 1)), "image/svg+xml"));
        return [
            "ran: " + window.ran + ", foreign elements: " + all("img, main script, .alert, svg b").length,
            "fetched: " + performance.getEntriesByType("resource").length,
            "sections: " + all("section").map(section => section.id).join(" "),
            "pictures: " + all("svg").filter(svg => svg.getBoundingClientRect().height > 50).length,
            "well-formed files: " + saved.filter(file => !file.querySelector("parsererror")).length,
            "tree: " + all("#search > svg circle > title").length,
            "sorted: " + rising + " / " + totals(),
            "faded: " + all("#timetable .faded").map(row => row.dataset.link),
            (all(".picker input")[1].click(), "picked: " + all("#timetable .faded").map(row => row.dataset.link) +
                ", hidden legs: " + all("#timetable tr[hidden]").length + " of " + all("#timetable tbody tr").length),
            all("#loads tbody td")[4].textContent].join("\n");)js");
    if (!answer) return;
    CHECK(*answer == R"(ran: undefined, foreign elements: 0
fetched: 0
sections: map timetable vehicles cost limits loads movements search
pictures: 8
well-formed files: 2
tree: 3
sorted: 80 500 1,100 / 1,100 500 80
faded: 1
picked: 0, hidden legs: 2 of 4
crates)" + markup);
}
