#include "muster/app/command_line.hpp"

int main(int argc, char** argv) { return muster::run_command_line(argc, argv, muster::standard_rules()); }
