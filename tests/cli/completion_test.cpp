#include "tests/support/checks.h"
#include "tests/support/program.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_FIXTURE_TEST_SUITE(completion_and_manual, CommandLine)

BOOST_AUTO_TEST_CASE(bash_completes_commands_options_and_values) {
    output({"completion", "bash", "-o", "script"});
    const auto offers = [&](const Strings& words) {
        Strings command{
            "bash", "-c",
            R"(source ./script; COMP_WORDS=("$0" "$@"); COMP_CWORD=$#; _patchkeep; printf %s "${COMPREPLY[*]}")",
            "patchkeep"};
        command.insert(command.end(), words.begin(), words.end());
        const Finished finished = runProgram(command, folder.path());
        return finished.out + finished.err;
    };
    BOOST_TEST(offers({"ba"}) == "bank backup");
    BOOST_TEST(offers({"--catalog", "my.db", "library", "e"}) == "export");
    BOOST_TEST(offers({"check", "--re"}) == "--reindex");
    BOOST_TEST(offers({"convert", "a.syx", "--to", "js"}) == "json");
    BOOST_TEST(offers({"bank", "new", "Gig", "--device", "g"}) == "g9 gnx1");
    // With no offer, the shell completes file names.
    BOOST_TEST(offers({"import", ""}) == "");
    BOOST_TEST(offers({"--catalog", ""}) == "");
}

BOOST_AUTO_TEST_CASE(the_manual_and_each_script_have_every_command_that_help_lists) {
    const std::string help = output({"--help"});
    const std::size_t start = help.find("Commands:\n");
    const Strings lines = split(help.substr(start, help.find("\n\n", start) - start), '\n');
    BOOST_TEST_REQUIRE(lines.size() > 20U);
    const Strings scripts{output({"completion", "bash"}), output({"completion", "zsh"}),
                          output({"completion", "fish"})};
    const std::string manual = output({"manual"});
    for (const std::string& line : std::span(lines).subspan(1)) {
        const std::string name = split(trim(line), ' ').front();
        BOOST_TEST(mentions(manual, ".SS \"" + name + "\""), name);
        for (const std::string& script : scripts) {
            BOOST_TEST(mentions(script, "'patchkeep " + name + "'"), name);
        }
    }
    BOOST_TEST(run({"completion", "csh"}).status == 2);
}

BOOST_AUTO_TEST_SUITE_END()
