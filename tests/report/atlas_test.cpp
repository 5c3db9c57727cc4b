#include <doctest/doctest.h>

#include "browser.hpp"
#include "muster/instances/io/zip.hpp"
#include "muster/plan/words.hpp"
#include "muster/report/dates.hpp"
#include "muster/report/plan_report.hpp"
#include "muster/report/plan_workbook.hpp"
#include "plan/two_convoys.hpp"

using namespace muster;
using testing::TwoConvoys;

namespace {

bool holds(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

/// Periods of 6 hours from 2 March, 06:00.
struct DatedConvoys : TwoConvoys {
    DatedConvoys() {
        instance.start = "2026-03-02 06:00";
        instance.period_length = "6 h";
    }
};

const std::string page_tools = R"js(
    const all = selector => [...document.querySelectorAll(selector)], one = selector => all(selector)[0];
    const visible = selector => all(selector).filter(element => element.getBoundingClientRect().width > 0);
    const centre = element => { const box = element.getBoundingClientRect(); return [box.x + box.width / 2, box.y + box.height / 2]; };
    const place = name => all("#map [data-pin]").find(pin => pin.textContent.trim().startsWith(name + " ("));
    const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    const slide = period => { const slider = one(".player input"); slider.value = period; slider.dispatchEvent(new Event("input")); };
    const wait = seconds => new Promise(done => setTimeout(done, 1000 * seconds));
)js";

std::vector<std::string> labels_of(const std::vector<html::Tick>& ticks) {
    std::vector<std::string> labels(ticks.size());
    std::ranges::transform(ticks, labels.begin(), &html::Tick::label);
    return labels;
}

}  // namespace

TEST_CASE_FIXTURE(TwoConvoys, "in a browser the map zooms around the pointer, pans, and then names every place") {
    // So many places at one spot cannot all be named on the whole map.
    for (NodeRecord& record : instance.nodes)
        record.x = record.y = 100.0 * static_cast<double>(&record - instance.nodes.data());
    for (int i = 0; i < 70; ++i)
        instance.nodes.push_back({.id = "hamlet " + std::to_string(i), .x = 283 + 5 * (i % 7), .y = 287 + 3 * (i / 7)});
    const auto answer = testing::run_in_browser(render_report(problem(), plan()), page_tools + R"js(
        const map = one("#map svg"), hamlets = () => visible("#map text").filter(text => text.textContent.startsWith("hamlet"));
        const [x, y] = centre(place("P")), span = () => apart(centre(place("A")), centre(place("B"))), whole = span();
        const size = () => Math.round(place("A").getBoundingClientRect().width), symbol = size(), said = [hamlets().length];
        const wheel = deltaY => map.dispatchEvent(new WheelEvent("wheel", {deltaY, clientX: x, clientY: y, bubbles: true, cancelable: true}));
        said.push("page scrolls: " + wheel(100));
        for (let turn = 0; turn < 12; ++turn) wheel(-100);
        said.push("zoom: " + Math.round(span() / whole), "symbols keep their size: " + (size() === symbol));
        said.push("stays under the pointer: " + (apart(centre(place("P")), [x, y]) < 25));
        const boxes = hamlets().map(text => text.getBBox());
        said.push("named: " + boxes.length, "overlaps: " + boxes.filter(a => boxes.some(b =>
            a !== b && a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < 12)).length);
        const before = centre(place("P"));
        for (const [type, step] of [["pointerdown", 0], ["pointermove", 40], ["pointerup", 40], ["pointermove", 90]])
            map.dispatchEvent(new PointerEvent(type, {clientX: x + step, clientY: y, bubbles: true}));
        said.push("panned: " + Math.round(centre(place("P"))[0] - before[0]));
        one(".zoom .fit").click();
        said.push("fit: " + (apart(centre(place("P")), [x, y]) < 0.5));
        said.push("buttons clear of the map: " + (one(".zoom").getBoundingClientRect().bottom <= map.getBoundingClientRect().top));
        one(".zoom .in").click();
        return [...said, "button: " + Math.round(span() / whole)].join("\n");)js");
    if (!answer) return;
    CHECK(*answer == R"(0
page scrolls: true
zoom: 20
symbols keep their size: true
stays under the pointer: true
named: 70
overlaps: 0
panned: 40
fit: true
buttons clear of the map: true
button: 2)");
}

TEST_CASE_FIXTURE(DatedConvoys,
                  "in a browser the plan plays, and shows who shares the train and when an arc is closed") {
    arc("TQ").closed_during = {{2, 4}};
    const auto answer = testing::run_in_browser(render_report(problem(), plan()), page_tools + R"js(
        const said = [], markers = () => all(".markers text").map(text => text.textContent).sort().join(" ");
        const tell = () => said.push([one("output").value, markers(), visible("[data-closed]").length + " closed"].join(" | "));
        slide(3), tell();
        slide(9), tell();
        said.push(one(".moment > div").innerText.replace(/\s+/g, " "));
        const train = () => centre(all(".markers text").find(text => text.textContent === "1+2"));
        const way = apart(centre(place("T")), centre(place("Q")));
        one(".play").click();
        await wait(0.5);
        one(".play").click();
        said.push("half way: " + ["T", "Q"].every(end => Math.abs(apart(train(), centre(place(end))) / way - 0.5) < 0.15));
        const paused = train();
        await wait(1);
        said.push("paused: " + (apart(train(), paused) === 0));
        one(".play").click();
        await wait(10);
        tell();
        said.push(one(".play").textContent + ", cursors: " + all("[data-cursor][visibility=visible]").length);
        one(".stop").click();
        return [...said, "markers: " + all(".markers *").length + ", convoys to pick: " + visible(".picker input").length].join("\n");)js");
    if (!answer) return;
    CHECK(*answer == R"(Tue 3 Mar 00:00 | 1 2 | 1 closed
Wed 4 Mar 12:00 | 1+2 | 0 closed
1 train T → Q, until 4 Mar 18:00 1first2second
half way: true
paused: true
Thu 5 Mar 12:00 | ✓2 | 0 closed
Play, cursors: 2
markers: 0, convoys to pick: 2)");
}

TEST_CASE_FIXTURE(DatedConvoys,
                  "with dates and long names, no table is wider than the page and no period stands alone") {
    const std::string name = "Forward medical supplies of the second regional brigade", word(60, 'x');
    for (ComponentRecord& component : instance.components) component.unit = name;
    instance.components[0].id = instance.precedence[0].first = schedule.journeys[0].component = name + word;
    for (Run& run : schedule.runs) run.convoy = run.convoy == "first" ? name + word : run.convoy;
    variant.whole_vehicles = true;
    node("T").capacity.entries["wheels"] = 1;
    const auto answer = testing::run_in_browser(render_report(problem(), plan()), page_tools + R"js(
        const words = all("section, .alert, .tiles").map(part => part.textContent).join(" ");
        return [all("table").length, all(".scroll, html").filter(frame => frame.scrollWidth > frame.clientWidth).length,
                words.match(/periods? \d+(?!\d| \()/g), all("#timetable .axis text").map(text => text.textContent)].join(" / ");)js");
    if (answer) CHECK(*answer == "7 / 0 /  / 3 Mar,4 Mar,5 Mar,6 Mar,7 Mar");
}

TEST_CASE("a message gets a date after each period, and after no other number") {
    const Clock clock{0, 3600};
    CHECK(with_dates("'convoy 7' arrives in period 25, outside its window of 3 to 4, on 2 of 'bus'", clock) ==
          "'convoy 7' arrives in period 25 (2 Jan 01:00), outside its window of 3 (1 Jan 03:00) to 4 (1 Jan 04:00), on "
          "2 of 'bus'");
    for (const char* text :
         {"period 1 (1 Jan 01:00)", "3 periods, from 2 to 5", "'period 3' waits", "period 99999999999"})
        CHECK(with_dates(text, clock) == text);
    CHECK(with_dates("A > B (rail, 2)", clock) == "A > B (rail, 2 (1 Jan 02:00))");
    CHECK(with_dates("period 3", std::nullopt) == "period 3");
}

TEST_CASE("ticks fall on midnights, or on round hours if the time is short") {
    using Labels = std::vector<std::string>;
    const Clock clock{5 * 3600, 3600};
    CHECK(labels_of(report::time_ticks(clock, 100, 20)) == Labels{"2 Jan", "3 Jan", "4 Jan", "5 Jan"});
    CHECK(report::time_ticks(clock, 100, 20).front().value == 19);
    CHECK(labels_of(report::time_ticks(clock, 24, 4)) == Labels{"06:00", "12:00", "18:00", "2 Jan"});
    CHECK(labels_of(report::time_ticks(clock, 2, 10)) == Labels{"1 Jan 05:00", "06:00", "07:00"});
    CHECK(report::time_ticks(clock, 1e6, 10).size() <= 11);
}

TEST_CASE_FIXTURE(DatedConvoys, "the page shows who is late, and by how much") {
    instance.components[0].latest_arrival = 11;
    Plan late = plan();
    late.options.settings["objective"] = "tardiness";
    late.delay = {2, 1};
    const std::string page = render_report(problem(), late);
    CHECK_FALSE(holds(page, "fails the check"));
    CHECK(holds(page, "Worst tardiness<b>12 h</b>bound 6 h"));
    const std::string delays =
        page.substr(page.find("id=\"delays\""), page.find("id=\"timetable\"") - page.find("id=\"delays\""));
    CHECK(holds(delays, ">first<"));
    CHECK_FALSE(holds(delays, ">second<"));
}

TEST_CASE_FIXTURE(TwoConvoys, "the page shows who is left behind, and at what cost") {
    instance.components.push_back(instance.components[0]);
    instance.components.back().id = "third";
    instance.components.back().drop_cost = 70;
    schedule.dropped = {"third"};
    Plan partial = plan();
    partial.objective = partial.bound = 1750;
    const std::string page = render_report(problem(), partial);
    CHECK_FALSE(holds(page, "fails the check"));
    for (const char* part : {"Cost<b>1,750</b>", "Convoys<b>2 of 3</b>", "Left behind<b>1</b>for 70", "id=\"dropped\"",
                             "left behind, for 70"})
        CHECK_MESSAGE(holds(page, part), part);
}

TEST_CASE_FIXTURE(DatedConvoys, "a plan's workbook has a sheet for each table, with dates as dates and names as text") {
    instance.components[0].unit = "=1+1";
    const std::string bytes = plan_workbook(problem(), plan());
    io::ZipReader archive(bytes, "plan.xlsx", 1U << 20U);
    const std::string book = archive.read("xl/workbook.xml").value();
    for (const std::string name : {"summary", "convoys", "legs", "shared", "movements", "loads", "sourcing", "costs"})
        CHECK_MESSAGE(holds(book, "name=\"" + name + '"'), name);
    CHECK_FALSE(holds(book, "manifests"));
    CHECK(holds(archive.read("xl/worksheets/sheet1.xml").value(), "<v>1680</v>"));
    const std::string convoys = archive.read("xl/worksheets/sheet2.xml").value();
    // The first convoy leaves in period 1: at noon on 2 March 2026, which is day 46083.
    CHECK(holds(convoys, R"(<c r="E2"><v>1</v></c><c r="F2" s="4"><v>46083.5</v></c>)"));
    CHECK(holds(convoys, ">=1+1</t>"));
}
