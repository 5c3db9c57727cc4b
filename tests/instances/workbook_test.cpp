#include "muster/instances/io/workbook.hpp"

#include "instances/sample.hpp"
#include "muster/instances/io/number_format.hpp"
#include "muster/instances/io/zip.hpp"
#include "muster/instances/random_instance.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

Instance from_workbook(const std::string& bytes) { return io::from_tables(io::read_workbook(bytes, "book"), "book"); }

/// The sample's workbook, with a change in the markup of one part.
std::string edited_workbook(const std::string& part, std::string_view old_markup, std::string_view new_markup) {
    const std::string bytes = io::to_workbook(sample());
    io::ZipReader archive(bytes, "book", limits::file_bytes);
    std::vector<std::pair<std::string, std::string>> parts{
        {"_rels/.rels", ""}, {"xl/_rels/workbook.xml.rels", ""}, {"xl/workbook.xml", ""}, {"xl/styles.xml", ""}};
    for (std::size_t at = 1; at <= io::table_names.size(); ++at)
        parts.emplace_back("xl/worksheets/sheet" + std::to_string(at) + ".xml", "");
    for (auto& [path, content] : parts) {
        content = archive.read(path).value();
        if (path.ends_with(part)) content = replaced(content, old_markup, new_markup);
    }
    return io::zipped(parts);
}

}  // namespace

TEST_CASE("a workbook gives back the instance that was written to it, with text as text") {
    const TemporaryFolder folder;
    write_instance(folder.path() / "book.xlsx", sample());
    CHECK(read_instance(folder.path() / "book.xlsx") == sample());
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        const Instance instance = random_instance(seed, RandomSize::medium);
        CHECK(from_workbook(io::to_workbook(instance)) == instance);
    }
    for (const char* name : {"=1+1", "'=x", "007", "1-2", "<a> & _x0041_", "a|b", "東京 😀", "true"}) {
        Instance instance = parse_instance(replaced(sample_text(), "\"truck\"", '"' + std::string(name) + '"'));
        instance.notes = "two\nlines\x01";
        instance.pax_weight = 1.125;
        CHECK(from_workbook(io::to_workbook(instance)) == instance);
    }
}

TEST_CASE("Muster's own workbook keeps every digit, and one that was saved again what a spreadsheet shows") {
    Instance instance = sample();
    instance.pax_weight = 0.1 + 0.2;
    CHECK(from_workbook(io::to_workbook(instance)) == instance);
    CHECK(io::without_noise(0.1 + 0.2) == 0.3);
    CHECK(io::without_noise(1.0 / 3) == 1.0 / 3);
}

TEST_CASE("a workbook from LibreOffice is read with its titles, units, formulas, dates and merged cells") {
    std::vector<std::string> warnings;
    const Instance typed = read_instance("tests/data/tables/relief-libreoffice.xlsx",
                                         {.warn = [&](const std::string& warning) { warnings.push_back(warning); }});
    Instance expected = read_instance("instances/examples/relief.json");
    expected.start = "2026-03-02 06:00";
    expected.period_length = "1:00:00";
    CHECK(typed == expected);
    REQUIRE(warnings.size() == 1);
    check_mentions(warnings[0], "the sheet \"Notes\" is no table");
}

TEST_CASE("what a workbook cannot tell is refused with its place") {
    const auto refused = [](const std::string& bytes) { return refusal([&] { from_workbook(bytes); }); };
    const auto with_cell = [&](const std::string& cell) {
        return refused(edited_workbook("sheet2.xml", R"(</row><row r="3">)", cell + R"(</row><row r="3">)"));
    };
    check_mentions(with_cell(R"(<c r="C2"><f>RAND()</f></c>)"),
                   "book[nodes]:2: cell C2 holds a formula with no stored value");
    check_mentions(with_cell(R"(<c r="C2" t="e"><v>#REF!</v></c>)"), "cell C2 holds the error \"#REF!\"");
    check_mentions(with_cell(R"(<c r="C2" t="s"><v>7</v></c>)"), "refers to text that is missing");
    check_mentions(with_cell("<c>"), "sheet2.xml\" is damaged");
    check_mentions(refused(edited_workbook("workbook.xml", R"(name="precedence")", R"(name="precedense")")),
                   "did you mean \"precedence\"?");
    check_mentions(refused(edited_workbook("workbook.xml", R"(name="arcs")", R"(name="roads and rails")")),
                   "the workbook needs a sheet named arcs");
    check_mentions(refused(io::to_workbook(sample()).substr(0, 500)), "damaged");
    check_mentions(refused("\xD0\xCF\x11\xE0"), "old .xls");
    const std::string swollen = io::zipped({{"zeros", std::string(100'000, '0')}});
    check_mentions(refusal([&] { io::ZipReader(swollen, "book", 70'000).read("zeros"); }), "larger than the limit");
}
