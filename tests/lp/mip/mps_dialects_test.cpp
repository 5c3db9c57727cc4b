#include "muster/lp/mip/mps.hpp"
#include "support/helpers.hpp"

using muster::parse_mps;
using muster::testing::check_mentions;
using muster::testing::replaced;

namespace {

const char* const two_objectives = R"(NAME two
ROWS
 N first
 N second
 L hold
COLUMNS
 x first 1 second 2
 x hold 3
RHS
 one hold 6
BOUNDS
 UP bnd x 9
ENDATA
)";

muster::MixedProgram dialect(std::string_view old_part, std::string_view new_part) {
    return parse_mps(replaced(two_objectives, old_part, new_part), "file");
}

}  // namespace

TEST_CASE("OBJNAME picks the objective, and OBJSENSE overrules PuLP's comment") {
    CHECK(dialect("ROWS", "OBJNAME\n second\nROWS").linear.cost[0] == 2);
    CHECK(dialect("ROWS", "OBJNAME second\nROWS").linear.cost[0] == 2);
    check_mentions(muster::testing::refusal([] { dialect("ROWS", "OBJNAME hold\nROWS"); }), "no row of type N");
    CHECK(dialect("NAME", "*SENSE:Maximize\nNAME").maximise);
    CHECK(!dialect("NAME", "*SENSE:Maximize\nOBJSENSE MIN\nNAME").maximise);
}

TEST_CASE("lazy rows count, and a user's cuts do not") {
    CHECK(dialect(" L hold", "LAZYCONS\n L2 hold").linear.rows() == 1);
    CHECK(dialect(" L hold", "USERCUTS\n L hold").linear.rows() == 0);
}

TEST_CASE("a second set and a column first named in BOUNDS get warnings") {
    const muster::MixedProgram sets = dialect("one hold 6", "one hold 6\n two hold 7\n first 5");
    CHECK(sets.linear.row_upper[0] == 6);
    CHECK(sets.constant == 0);
    check_mentions(sets.warnings.at(0), "file:11: the set \"two\" is left out");
    const muster::MixedProgram late = dialect("x 9", "x 9\n BV bnd y");
    CHECK(late.column_names.at(1) == "y");
    CHECK(late.integer.at(1));
    check_mentions(late.warnings.at(0), "column \"y\" is first named in BOUNDS");
}

TEST_CASE("a dollar sign starts a comment, unless it starts a name") {
    CHECK(dialect("x hold 3", "x hold 3 $ second 5").linear.cost[0] == 1);
    CHECK(dialect(" hold", " $hold").linear.row_upper[0] == 6);
    check_mentions(muster::testing::refusal([] { parse_mps("\\ a model\nMinimize\n x\nEnd\n", "file"); }), "LP format");
}
