#include "muster/instances/io/tables.hpp"

#include "instances/sample.hpp"
#include "muster/instances/io/csv.hpp"
#include "muster/instances/random_instance.hpp"

using namespace muster;
using namespace muster::testing;
namespace fs = std::filesystem;

namespace {

/// The sample's tables, with one of them replaced.
Instance with_table(const std::string& table, const std::string& text) {
    io::Tables tables = io::to_tables(sample());
    tables.at(table).bytes = text;
    return io::from_tables(tables, "folder");
}

constexpr std::string_view items_header = "component,name,quantity,weight,pax\n";
constexpr std::string_view staff_row = "team,staff,30,,true\n";

std::string items_with(std::string_view row) { return std::string(items_header).append(row).append(staff_row); }

}  // namespace

TEST_CASE("a folder gives back the instance that was written to it") {
    const TemporaryFolder folder;
    write_instance(folder.path() / "tables", sample());
    CHECK(read_instance(folder.path() / "tables") == sample());
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        const Instance instance = random_instance(seed, RandomSize::medium);
        CHECK(io::from_tables(io::to_tables(instance), "folder") == instance);
    }
}

TEST_CASE("awkward names survive, and none is a formula") {
    for (const char* name :
         {"=1+1", "'=x", "-", "a|b", R"(a\\|\\)", R"(\"x\", y; z)", "a.time", "東京 😀", "007", "true"}) {
        const std::string in_json = '"' + std::string(name) + '"';
        for (const char* old_name : {"\"truck\"", "\"train\"", "\"stores\""}) {
            INFO(in_json, " for ", std::string(old_name));
            const Instance instance = parse_instance(replaced(sample_text(), old_name, in_json));
            const io::Tables tables = io::to_tables(instance);
            CHECK(io::from_tables(tables, "folder") == instance);
            for (const auto& [table, file] : tables) {
                CHECK(file.bytes.find(",=") == std::string::npos);
                CHECK(file.bytes.find("\n=") == std::string::npos);
            }
        }
    }
}

TEST_CASE("the way a table was saved does not change the instance") {
    const Instance clean = with_table("items", items_with("stores,water,2500,1.25,\n"));
    REQUIRE(clean.components[0].items[0] == ItemRecord{.name = "water", .quantity = 2500, .weight = 1.25});
    for (const char* text : {
             "Component;NAME;Quantity;Weight;Pax\r\nstores;water;2500;1,25;FALSCH\r\nteam;staff;30;;WAHR\r\n",
             "sep=;\nItems, by "
             "name\n;;;;\nname;component;weight;quantity;pax\n\nstaff;team;;30;yes\nwater;stores;1,250;2 500\n;;;;\n",
             "component\tname\tquantity\tweight\tpax\t\nstores\twater\t2.5E+03\t1.250\t0\t\nteam\tstaff\t30\t\t1\t",
             " component , name , quantity , weight , pax \n \"stores\" , water ,\"2,500.00\", 1.25 "
             ",\nteam,staff,30.0,,TRUE",
             "component,name,quantity,weight,pax\nstores,water,2500,\"1,25\",,\nteam,staff,30,,true,\n",
         }) {
        INFO(std::string(text));
        CHECK(with_table("items", text) == clean);
    }
}

TEST_CASE("a faulty or ambiguous table is refused with its line and cause") {
    const std::vector<std::pair<std::string, std::string_view>> cases = {
        {items_with("stores,water,\"2,500\",1,\n"), "items.csv:2: quantity: \"2,500\" could be a decimal or thousands"},
        {replaced(items_with("stores,water,2.500,1,\n"), ",", ";"), "could be a decimal or thousands"},
        {items_with("stores,water,2.500,\"1,5\",\nstores,oil,1,0.5,\n"), "could be a decimal or thousands"},
        {replaced(items_with("stores,water,2.500,1,\n"), ",", "\t"), "could be a decimal or thousands"},
        {items_with("stores,water,25,1,2,\n"), "items.csv:2: 6 cells under a header of 5"},
        {items_with("stores,water,25,12 kg,\n"), "items.csv:2: weight: expected a number"},
        {items_with("stores,water,25,inf,\n"), "must be a finite number"},
        {items_with("stores,water,25,1,maybe\n"), "expected true or false"},
        {items_with("stores,water,,1,\n"), "items.csv:2: quantity: is missing"},
        {items_with("store,water,25,1,\n"), "items.csv:2: component: unknown component \"store\"; did you mean"},
        {items_with(""), "components.csv:2: items: the component has no item"},
        {items_with("stores,\"water,25,1,\n"), "items.csv:2: a quote opens here"},
        {items_with("stores,\"wa\"ter,25,1,\n"), "text follows a closing quote"},
        {"stores,water,25,1,\n" + items_with(""), "items.csv:1: this row looks like data"},
        {replaced(items_with(""), "weight", "wieght"),
         "items.csv:1: unknown column \"wieght\"; did you mean \"weight\"?"},
        {replaced(items_with(""), "weight", "Name"), "duplicate column"},
        {replaced(items_with(""), "quantity", "volume"), "the column \"quantity\" is missing"},
        {replaced(items_with(""), "pax", ""), "in column 5, which has no header"},
        {replaced(items_with(""), "pax", std::string(20'000, ',')), "more columns than the limit"},
        {std::string(staff_row), "no header found"},
    };
    for (const auto& entry : cases) check_mentions(refusal([&] { with_table("items", entry.first); }), entry.second);
}

TEST_CASE("a limit in a parking column makes a lot, and cannot go with a no") {
    const std::string nodes = "id,kind,parking,PARKING.Road\nKöln,terminal,,6\nHub,transfer,yes,\nCamp,terminal,no,\n";
    const Instance instance = with_table("nodes", nodes);
    CHECK(instance.nodes[0].parking == GroupLimits{{{"road", 6}}});
    CHECK(instance.nodes[1].parking == GroupLimits{});
    CHECK_FALSE(instance.nodes[2].parking);
    check_mentions(refusal([&] { with_table("nodes", replaced(nodes, "no,", "no,4")); }),
                   "nodes.csv:4: parking: says there is no lot");
    check_mentions(refusal([&] { with_table("nodes", replaced(nodes, "yes", "12")); }), "parking.GROUP");
}

TEST_CASE("only well-formed numbers are read") {
    CHECK(io::NumberStyle(',').parse("1.234.567,5") == 1234567.5);
    CHECK(io::NumberStyle(',').parse("1'234.5") == 1234.5);
    CHECK(io::NumberStyle(',').parse("\u22120,5") == -0.5);
    for (const char* cell : {"1,2,3", "12 34", "1.2.345", "1,23.4", "0x10", "5%", "1e999", "-", "1/2"}) {
        CHECK_MESSAGE(!io::NumberStyle(',').parse(cell), std::string(cell));
    }
}

TEST_CASE("a folder's files are found in any case, and no table is passed over") {
    const TemporaryFolder temporary;
    const fs::path& folder = temporary.path();
    const auto message = [&] { return refusal([&] { read_instance(folder); }); };
    check_mentions(message(), "holds no CSV tables");
    write_instance(folder, sample());
    fs::rename(folder / "nodes.csv", folder / "Nodes.TXT");
    write_file(folder / "README.txt", "Some words");
    write_file(folder / "._arcs.csv", "An editor's litter");
    CHECK(read_instance(folder) == sample());
    check_mentions(refusal([&] { read_instance(folder / "arcs.csv"); }), "name the folder");

    fs::rename(folder / "precedence.csv", folder / "precedences.csv");
    check_mentions(message(), "did you mean \"precedence\"?");
    fs::remove(folder / "precedences.csv");
    CHECK(read_instance(folder).precedence.empty());
    fs::remove(folder / "instance.csv");
    check_mentions(message(), "the folder needs instance.csv");
    fs::copy(folder / "Nodes.TXT", folder / "nodes.csv");
    check_mentions(message(), "is the same table as");
}
